/** The files of MsQuic's `src/core` that models may rewrite, by target. */
export const targets = {
  bbr: { title: 'BBR', code: 'bbr.c', header: 'bbr.h', initialize: 'BbrCongestionControlInitialize' },
  cubic: { title: 'Cubic', code: 'cubic.c', header: 'cubic.h', initialize: 'CubicCongestionControlInitialize' },
} as const;

export type TargetName = keyof typeof targets;
export const targetNames = Object.keys(targets) as TargetName[];

/** The controllers that have a name: the target unchanged, MsQuic's Cubic, and its BBR with the plain bugs mended. */
export const controlNames = ['stock', 'cubic', 'repaired'] as const;
export type ControlName = (typeof controlNames)[number];
export const isControlName = (name: unknown): name is ControlName => controlNames.includes(name as ControlName);

/** One version of a controller: the text of its target's two files. */
export interface Source {
  target: TargetName;
  code: string;
  header: string;
}

export type FailedStatus = 'unparsed' | 'unpatchable' | 'uncompilable' | 'refused';
export type ReplyStatus = 'ok' | FailedStatus;

/** Why a reply gave no candidate, in words that a person can act on. */
export interface Rejection {
  status: FailedStatus;
  reason: string;
}
