import type { Ancestor, CandidateDetails } from '../candidates/details.ts';
import { betterVersionIn, passagesOf, type Transcript } from '../candidates/transcript.ts';
import type { Score } from '../campaign/progress.ts';
import { fixed, percent, percentChange, signed } from '../report/figures.ts';
import { printLine, printTable } from './output.ts';

/** A margin, so that no line of a model's can pass for one of ours. */
function printQuoted(text: string): void {
  const lines = text.trimEnd().split(/\r?\n/);
  printLine(lines.map((line) => `> ${line}`.trimEnd()).join('\n'));
}

function printRemark(heading: string, text: string): void {
  printLine(`${heading}: ${text.replace(/\r?\n/g, '\n> ')}`);
}

function printParents(parents: Ancestor[]): void {
  if (parents.length === 0) return printLine('Its parent is stock.');
  printLine('\nIts line of parents\n');
  const rows = parents.map(({ id, round, slot, proposer, confirmed }) => {
    return [id, `${round}:${slot}`, proposer, signed(confirmed)];
  });
  printTable(['parent', 'reply', 'proposer', 'confirmed'], [...rows, ['stock', '', '', '']]);
}

type Utilities = Pick<CandidateDetails, 'estimate' | 'confirmed' | 'confirmedByDomain' | 'reported'>;

function printUtilities({ estimate, confirmed, confirmedByDomain, reported }: Utilities): void {
  const domains = [...new Set([...(reported?.byDomain ?? []), ...confirmedByDomain].map(({ domain }) => domain))];
  if (estimate === null && confirmed === null && domains.length === 0) return;
  const row = (label: string, utility: number | null, byDomain: Score['byDomain'] = []): string[] => [
    label,
    signed(utility),
    ...domains.map((domain) => signed(byDomain.find((each) => each.domain === domain)?.utility ?? null)),
  ];
  printLine('\nUtility against stock; only the reported one comes from seeds that did not choose it\n');
  printTable(
    ['', 'overall', ...domains],
    [
      row('estimate', estimate),
      row('confirmed', confirmed, confirmedByDomain),
      row('reported', reported?.utility ?? null, reported?.byDomain),
    ],
  );
  if (!reported) return;
  const changes = `Throughput ${percentChange(reported.throughputChange)}, latency ${percentChange(reported.latencyChange)}`;
  printLine(`\n${changes}, loss ${percent(reported.lossRate)} (stock's ${percent(reported.stockLossRate)})`);
}

function printVerified(finalist: NonNullable<CandidateDetails['verification']>): void {
  const controls = {
    stock: finalist.againstStock,
    tuned: finalist.againstTuned,
    repaired: finalist.againstRepaired,
    Cubic: finalist.againstCubic,
  };
  printLine(
    `\nVerified under ${finalist.backend}: ${finalist.confirmed ? 'better than stock' : 'no win is confirmed'}\n`,
  );
  printTable(
    ['against', 'utility', '95% from', 'to', 'traces', 'verdict'],
    Object.entries(controls).flatMap(([control, found]) =>
      found ? [[control, signed(found.mean), signed(found.low), signed(found.high), found.traces, found.verdict]] : [],
    ),
  );
  const underLoad = [percent(finalist.lossRate), percent(finalist.linkUse), fixed(finalist.queueDelayP95Ms)];
  const shares = [percent(finalist.shareAgainstCubic), percent(finalist.latecomerShare)];
  printLine('');
  printTable(
    ['loss', 'link use', 'p95 queue ms', 'share beside Cubic', "latecomer's share", '60 s throughput'],
    [[...underLoad, ...shares, percentChange(finalist.longThroughputChange)]],
  );
  for (const warning of finalist.warnings) printRemark('Warning', warning);
}

function printEdits(edits: CandidateDetails['edits']): void {
  printLine('\nThe utility that it loses without each edit\n');
  printTable(
    ['at', 'worth', 'standard error', 'edit'],
    edits.map(({ file, line, worth, error, code }) => [
      `${file}:${line}`,
      worth === null ? 'needed' : signed(worth),
      fixed(error, 3),
      code,
    ]),
  );
}

function printConversation(transcript: Transcript): void {
  printLine('\nThe conversation');
  for (const { heading, text } of passagesOf(transcript)) {
    printLine(`\n${heading}`);
    if (text) printQuoted(text);
  }
}

function printDiff(diff: string | null): void {
  if (diff) printLine(`\nThe diff against stock\n\n${diff.replaceAll('\r\n', '\n').trimEnd()}`);
}

export function printRepaired({ id, reported, diff }: Pick<CandidateDetails, 'id' | 'reported' | 'diff'>): void {
  printLine(`${id}: the control repaired, which is stock BBR with its plain bugs mended`);
  if (reported) printUtilities({ estimate: null, confirmed: null, confirmedByDomain: [], reported });
  else printLine('This campaign has not measured it.');
  printDiff(diff);
}

export function printCandidate(details: CandidateDetails): void {
  const { id, round, slot, proposer, status, reason, repeats, failure, verification, diff } = details;
  printLine(`${id ?? 'No candidate'}: round ${round}, slot ${slot}, from ${proposer}`);
  printRemark('Verdict', `${status ?? 'not built yet'}${reason === null ? '' : `: ${reason}`}`);
  if (repeats) printLine(`The reply ${repeats.round}:${repeats.slot} gave this source first.`);
  if (failure) printRemark('It cannot win', failure);
  const betterVersion = details.conversation && betterVersionIn(details.conversation);
  if (betterVersion) printLine(betterVersion);
  printParents(details.parents);
  printUtilities(details);
  if (verification) printVerified(verification);
  if (details.edits.length > 0) printEdits(details.edits);
  if (details.conversation) printConversation(details.conversation);
  printLine('\nThe reply\n');
  printQuoted(details.reply);
  printDiff(diff);
}
