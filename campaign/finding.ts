/** What a review of a patch looks for. */
export const findingKinds = [
  'unset-member',
  'floating-point',
  'narrowing',
  'warning',
  'first-window',
  'scaled-setting',
] as const;

export type FindingKind = (typeof findingKinds)[number];

/** Something in a patch that would keep MsQuic's maintainers from merging it. */
export interface Finding {
  kind: FindingKind;
  /** Such as `bbr.c`. */
  file: string;
  /** In the patched file, from 1. */
  line: number;
  message: string;
}

export const describeFinding = ({ file, line, kind, message }: Finding): string =>
  `${file}:${line}: ${kind}: ${message}`;
