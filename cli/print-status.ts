import type {
  CampaignStatus,
  Comparison,
  LinkEffects,
  ProposerStatus,
  Score,
  Verification,
} from '../campaign/progress.ts';
import { counted, dollars, dollarsAtMost, fixed, percent, percentChange, signed } from '../report/figures.ts';
import { countOf } from '../report/wording.ts';
import { repairedShare } from '../report/repaired-share.ts';
import { printLine, printTable } from './output.ts';
import { printBreaches, printNoneMeets, printRequirements } from './print-requirements.ts';
import { printScrutiny, scrutinySentence } from './print-scrutiny.ts';
import { scoreColumns } from './score-columns.ts';

function comparisonCell(comparison: Comparison | null): string {
  if (!comparison) return 'not measured';
  const { mean, low, high, verdict } = comparison;
  return `${signed(mean)} ${low === null ? '' : `[${signed(low)}, ${signed(high)}] `}${verdict}`;
}

function effectsRow(name: string, effects: LinkEffects): string[] {
  const shares = [percent(effects.shareAgainstCubic), percent(effects.latecomerShare)];
  const underLoad = [percent(effects.lossRate), percent(effects.linkUse), fixed(effects.queueDelayP95Ms)];
  return [name, ...underLoad, ...shares, percentChange(effects.longThroughputChange)];
}

function verdictLine({ finalists, winner }: Verification): string {
  const confirmed = finalists.find(({ id }) => id === winner);
  if (confirmed)
    return [`Confirmed: ${winner} is better than stock.`, scrutinySentence(confirmed) ?? []].flat().join(' ');
  const ruledOut = finalists.find(
    ({ againstStock, breaches }) => againstStock?.verdict === 'better' && breaches?.length,
  );
  return ruledOut
    ? `No win is confirmed: ${ruledOut.id} scores better than stock, but broke a requirement in the verification.`
    : 'Nothing beat stock: no win is confirmed.';
}

function printVerification(verification: Verification): void {
  const { backend, finalists, stock, tuned, cubic, repaired, winner, notes } = verification;
  printLine(`\nVerified under ${backend}: the difference in utility, with its 95% interval\n`);
  const comparisons = finalists.map(({ id, againstStock, againstTuned, againstCubic, againstRepaired = null }) => {
    const against = [
      againstStock,
      ...(tuned ? [againstTuned] : []),
      ...(repaired ? [againstRepaired] : []),
      againstCubic,
    ];
    return [id, againstStock?.traces ?? 0, ...against.map(comparisonCell)];
  });
  printTable(
    [
      'finalist',
      'traces',
      'against stock',
      ...(tuned ? ['against tuned'] : []),
      ...(repaired ? ['against repaired'] : []),
      'against Cubic',
    ],
    comparisons,
  );
  printLine('');
  printTable(
    ['', 'loss', 'link use', 'p95 queue ms', 'share beside Cubic', "latecomer's share", '60 s throughput'],
    [
      ...finalists.map((finalist) => effectsRow(finalist.id, finalist)),
      effectsRow('stock', stock),
      ...(tuned ? [effectsRow('tuned', tuned)] : []),
      ...(repaired ? [effectsRow('repaired', repaired)] : []),
      effectsRow('Cubic', cubic),
    ],
  );
  printLine('');
  const featured = finalists.find(({ id }) => id === winner) ?? finalists[0];
  if (featured) printScrutiny(finalists, featured);
  for (const { id, failure, warnings, breaches } of finalists) {
    if (failure) printLine(`${id} cannot win: ${failure}`);
    if (breaches?.length) printBreaches(`${id} cannot win, as it`, breaches);
    for (const warning of warnings) printLine(`${id}: ${warning}`);
  }
  notes.forEach(printLine);
  printLine(verdictLine(verification));
}

function printRanking({ best, ranking, controls: { tuned, cubic, repaired } }: CampaignStatus): void {
  printLine("\nThe leaders against stock, in the search's order, measured on seeds that did not choose them\n");
  const columns = scoreColumns(ranking[0]!);
  const scoreCells = (score: Score): string[] => columns.map(({ cell }) => cell(score));
  const rows = ranking.map((leader, index) => [
    index + 1,
    leader.id,
    ...scoreCells(leader),
    leader.round,
    leader.proposer,
    leader.breaches ? 'ruled out' : '',
  ]);
  if (tuned) rows.push(['', 'tuned', ...scoreCells(tuned), '', '', '']);
  if (repaired) rows.push(['', 'repaired', ...scoreCells(repaired), '', '', '']);
  if (cubic) rows.push(['', 'Cubic', ...scoreCells(cubic), '', '', '']);
  printTable(['#', 'candidate', ...columns.map(({ head }) => head), 'round', 'proposer', ''], rows);
  if (best && repaired) printLine(`\n${repairedShare(best.utility, repaired.utility)}`);
  if (tuned) printLine(`\nTuned is the best of ${counted(tuned.settings)} settings of stock: ${tuned.setting}`);
}

function printEnding({ best, compiled }: CampaignStatus): void {
  if (!best)
    printLine(`Nothing beat stock: ${compiled === 0 ? 'no reply compiled' : 'no candidate ran without fault'}.`);
  else if (best.utility <= 0) printLine('\nNothing beat stock.');
  else printLine('\nThis result is unverified: it has not been run in real time on held-out traces.');
}

function spendingOf(spender: ProposerStatus, yielded = ''): string {
  const { name, replies, inputTokens, outputTokens, usd, spentUsd, maybeSpentUsd, stopped } = spender;
  const tokens =
    inputTokens + outputTokens > 0 ? `, ${counted(inputTokens)} tokens in, ${counted(outputTokens)} out` : '';
  const maybe = maybeSpentUsd > 0 ? `, and up to ${dollarsAtMost(maybeSpentUsd)} more for unanswered requests` : '';
  const cost = inputTokens + usd > 0 ? `${tokens}, ${dollars(spentUsd)} spent${maybe}` : '';
  return `${name}: ${countOf(replies, 'reply', 'replies')}${yielded}${cost}${stopped ? `; stopped: ${stopped}` : ''}`;
}

export function printStatus(status: CampaignStatus): void {
  const { name, state, stage, round, rounds, generated, compiled, candidates, evaluations } = status;
  printLine(`${name}: ${state}, round ${round} of ${rounds}${state === 'finished' ? '' : `, ${stage}`}`);
  if (status.reason) printLine(status.reason);
  if (status.msquic) printLine(`MsQuic ${status.msquic.replace(/^msquic-/, '')}`);
  printLine(
    `${countOf(generated, 'reply', 'replies')}, ${counted(compiled)} compiled, ${counted(candidates)} different, ${counted(evaluations)} evaluations`,
  );
  for (const proposer of status.proposers) printLine(`  ${spendingOf(proposer)}`);
  if (status.derived > 0) printLine(`  and ${counted(status.derived)} candidates that ccforge derived from those`);
  if (status.judge)
    printLine(`Judge ${spendingOf(status.judge, `, ${counted(status.judge.rated)} model-labelled ratings`)}`);
  status.notes.forEach((note) => printLine(note));
  if (status.ranking.length > 0) printRanking(status);
  printRequirements(status);
  if (status.verification) printVerification(status.verification);
  if (status.ranking.length > 0 && !status.best) printNoneMeets(status);
  else if (state === 'finished' && !status.verification) printEnding(status);
}
