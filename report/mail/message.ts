import { describeFinding } from '../../campaign/finding.ts';
import type { Worth } from '../../campaign/progress.ts';
import { type Source, targets } from '../../campaign/source.ts';
import type { PatchComparison } from '../../evaluation/compare/comparison.ts';
import type { MeasuredEdit } from '../../evaluation/export/edit-effects.ts';
import type { Exported } from '../../evaluation/export/export.ts';
import { cellsOf, rowsIn, scenarioCounts, troublesOf } from '../comparison/rows.ts';
import { headlineOf, methodOf } from '../comparison/wording.ts';
import type { Scrutiny } from '../scrutiny.ts';
import { countOf } from '../wording.ts';
import { changesIn, describeChanges, subjectOf } from './changes.ts';
import { type Author, command, item, mailOf, paragraph, quotation } from './envelope.ts';
import { searchBlocks } from './search.ts';
import { campaignWorths, measuredWorths } from './worths.ts';

/** All that a pull request says. */
export interface Proposal {
  author: Author;
  stock: Source;
  source: Source;
  exported: Exported;
  /** What the reply that it came from says of itself. */
  idea: string;
  worths: { stripped: Worth[]; utility: string } | { measured: MeasuredEdit[] };
  /** Absent unless it is a campaign's finalist. */
  scrutiny?: Scrutiny;
  comparison: PatchComparison;
  /** Whether that was on the standard suite, and not on the user's scenarios. */
  isStandard: boolean;
  /** The commands that take the figures again, in a checkout whose last commit is the patch. */
  commands: string[];
}

const mostRows = { regression: 12, improvement: 6 };

function comparisonBlocks(comparison: PatchComparison, ground: string): string[] {
  const lists = (['regression', 'improvement'] as const).map((state) => {
    const rows = rowsIn(state, comparison.scenarios);
    const lines = rows.slice(0, mostRows[state]).map((row) => {
      const [, scenario, figure, before, after, difference] = cellsOf(row);
      return `${state === 'regression' ? 'Worse' : 'Better'} on ${scenario}: ${figure!.replace(', ', ' in ')} goes from ${before} to ${after}, ${difference}`;
    });
    const hidden = rows.length - lines.length;
    return hidden > 0 ? [...lines, `And ${countOf(hidden, 'more figure')} like these.`] : lines;
  });
  return [
    paragraph(`On ${ground}, ${headlineOf(comparison)}. ${scenarioCounts(comparison)}`),
    ...[troublesOf(comparison), ...lists, comparison.warnings].map((lines) => lines.map(item).join('\n')),
    paragraph(methodOf(comparison).join(' ')),
  ];
}

function reviewBlocks({ findings, failure }: Exported): string[] {
  const faults = [...(failure ? [`It could not win its search: ${failure}`] : []), ...findings.map(describeFinding)];
  if (faults.length === 0) return [paragraph("ccforge's review of the source finds nothing.")];
  return [paragraph('These faults are known, and not mended:'), faults.map(item).join('\n')];
}

function testBlocks({ unitTests }: Exported): string[] {
  if (!unitTests) return [paragraph('This MsQuic has no unit tests for the controller.')];
  const { file, status, reason, total, failed } = unitTests;
  const tests = `${total} tests of ${file} that pass without it`;
  const outcome =
    status === 'passed'
      ? `It passes all ${tests}.`
      : failed.length > 0
        ? `It fails ${failed.length} of the ${tests}:`
        : `${file} did not run:`;
  return [
    paragraph(outcome),
    (failed.length > 0 ? failed.map(({ name }) => name) : [reason ?? []].flat()).map(item).join('\n'),
  ];
}

/** A mail for `git am`. The parser must be loaded. */
export function pullRequestMail(proposal: Proposal): string {
  const { author, stock, source, exported, idea, worths, scrutiny, comparison } = proposal;
  const changes = changesIn(stock, source);
  const ground = proposal.isStandard ? "ccforge's standard suite" : "the author's own scenarios";
  const blocks = [
    paragraph(`This changes the ${targets[source.target].title} congestion controller as follows.`),
    describeChanges(changes).map(item).join('\n'),
    ...searchBlocks(exported.breaches, scrutiny),
    ...(idea ? [paragraph('It came with these words, which nothing has checked:'), quotation(idea)] : []),
    ...('stripped' in worths
      ? campaignWorths(stock, source, worths.stripped, worths.utility)
      : measuredWorths(worths.measured, ground)),
    ...comparisonBlocks(comparison, ground),
    ...reviewBlocks(exported),
    ...testBlocks(exported),
    paragraph(
      'The figures are from emulation. To measure it again, with CCFORGE_MSQUIC naming a checkout without this commit:',
    ),
    proposal.commands.map(command).join('\n'),
  ];
  return mailOf(author, subjectOf(source, changes), blocks, exported.patch);
}
