import { describeFinding, type Finding, type FindingKind, findingKinds } from './finding.ts';
import type { CampaignConfig } from './schema.ts';

const rules: Record<FindingKind, string> = {
  'unset-member': 'Set every field that you add in the Initialize function, and again in the Reset function.',
  'floating-point': 'Use no floating point.',
  narrowing: 'Cast wherever a value goes into a narrower type.',
  warning: "Cause no warning under gcc's -Wall -Wextra.",
  'first-window': 'Let the first window be at most 10 packets.',
  'scaled-setting': "Use the user's settings, such as InitialWindowPackets, as they are.",
};
const mostNamed = 8;

/** The kinds of finding that rule a candidate out. */
export function ruledOutKinds({ require }: Pick<CampaignConfig, 'require'>): FindingKind[] {
  const wanted = require?.review ?? false;
  return findingKinds.filter((kind) => wanted === true || (wanted !== false && wanted.includes(kind)));
}

/** What a prompt must add, so that a model is not refused for a rule that it was never told. */
export function reviewRules(config: CampaignConfig): string {
  const lines = ruledOutKinds(config).map((kind) => `- ${rules[kind]}\n`);
  return lines.length > 0 ? `\nThe result must be fit to merge, or it is refused:\n\n${lines.join('')}` : '';
}

/** Why these findings rule a candidate out, if they do. */
export function reviewRefusal(findings: Finding[], kinds: FindingKind[]): string | undefined {
  const counted = findings.filter(({ kind }) => kinds.includes(kind));
  const more = counted.length > mostNamed ? `; and ${counted.length - mostNamed} more` : '';
  const named = counted.slice(0, mostNamed).map(describeFinding).join('; ');
  return counted.length > 0 ? `require.review rules out ${named}${more}` : undefined;
}
