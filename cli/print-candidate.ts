import type { Ancestor, CandidateDetails } from '../candidates/details.ts';
import { betterVersionIn, passagesOf, type Transcript } from '../candidates/transcript.ts';
import type { Score } from '../campaign/progress.ts';
import { type Breach, rulingOut } from '../campaign/requirements.ts';
import { fixed, percent, percentChange, signed } from '../report/figures.ts';
import { countOf } from '../report/wording.ts';
import { printLine, printTable } from './output.ts';
import { breachLine, printList } from './print-requirements.ts';
import { printWholeScrutiny } from './print-scrutiny.ts';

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
  const { throughputChange, latencyChange, lacksLatency, latencyP90Change, lossRate, stockLossRate } = reported;
  const figures = [
    `Throughput ${percentChange(throughputChange)}`,
    ...(lacksLatency ? [] : [`latency ${percentChange(latencyChange)}`]),
    ...(latencyP90Change === undefined ? [] : [`p90 response time ${percentChange(latencyP90Change)}`]),
    `loss ${percent(lossRate)} (stock's ${percent(stockLossRate)})`,
  ];
  printLine(`\n${figures.join(', ')}`);
}

function printVerified(finalist: NonNullable<CandidateDetails['verification']>): void {
  const controls = {
    stock: finalist.againstStock,
    tuned: finalist.againstTuned,
    repaired: finalist.againstRepaired,
    Cubic: finalist.againstCubic,
  };
  const isFlawed = finalist.suite?.regressions.length || finalist.challenge?.finds.length;
  const win = `better than stock${isFlawed ? ' in the mean, but worse in the scenarios listed below' : ''}`;
  printLine(`\nVerified under ${finalist.backend}: ${finalist.confirmed ? win : 'no win is confirmed'}\n`);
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
  printWholeScrutiny(finalist);
}

function printEdits(edits: CandidateDetails['edits']): void {
  printLine('\nThe utility that it loses without each edit\n');
  const hasNeeds = edits.some(({ neededBy }) => neededBy);
  printTable(
    ['at', 'worth', 'standard error', ...(hasNeeds ? ['needed by'] : []), 'edit'],
    edits.map(({ file, line, worth, error, neededBy = '', code }) => [
      `${file}:${line}`,
      worth === null ? 'needed' : signed(worth),
      fixed(error, 3),
      ...(hasNeeds ? [neededBy] : []),
      code,
    ]),
  );
}

function printStanding(breaches: Breach[]): void {
  const [broken, doubts] = [rulingOut(breaches), breaches.filter(({ rulesOut }) => !rulesOut)];
  if (broken.length === 0) printLine('It meets the requirements that it was held to.');
  else printList(`It cannot win, as it breaks ${countOf(broken.length, 'requirement')}:`, broken.map(breachLine));
  if (doubts.length > 0) printList('These are in doubt, which rules nothing out:', doubts.map(breachLine));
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
  if (details.breaches) printStanding(details.breaches);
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
