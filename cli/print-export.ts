import { describeFinding } from '../campaign/finding.ts';
import type { Exported } from '../evaluation/export/export.ts';
import type { UnitTests } from '../evaluation/unit-tests/unit-tests.ts';
import { printNotice } from './output.ts';
import { breachLine, someOf } from './print-requirements.ts';

function printList(title: string, lines: string[]): void {
  if (lines.length > 0) printNotice([title, ...lines].join('\n  '));
}

export function printTidying({ tidying }: Exported): void {
  if (!tidying) return;
  const proofs = { 'object code': 'the object code is identical', records: 'the records are identical' };
  for (const { step, proof } of tidying.steps) {
    printNotice(
      proof
        ? `Tidied the ${step}: ${proofs[proof]}.`
        : `Left the ${step} untidied, as that would change the patch's results or findings.`,
    );
  }
  printList('Tidying did away with these findings:', tidying.findingsGone.map(describeFinding));
}

function printUnitTests({ file, status, reason, total, failed }: UnitTests): void {
  const tests = `${total} tests of MsQuic's ${file} that stock passes`;
  if (status === 'passed') printNotice(`It passes all ${tests}.`);
  if (status === 'skipped') printNotice(`MsQuic's ${file} was not run: ${reason}`);
  if (status === 'unbuildable') printNotice(`MsQuic's ${file} does not build with it: ${reason}`);
  printList(
    `It fails ${failed.length} of the ${tests}:`,
    failed.map((test) => `${test.name}: ${test.reason}`),
  );
}

/** What its campaign found against it. After `run`, the status has said that already. */
export function printCampaignWarnings({ id, breaches, worseIn }: Exported): void {
  if (breaches === null) printNotice(`${id} was never held to its campaign's requirements.`);
  else printList(`${id} could not win its campaign, as it breaks these requirements:`, breaches.map(breachLine));
  if (worseIn.length > 0) printNotice(`The verification found it worse than stock in ${someOf(worseIn)}.`);
}

/** All else that is known against an exported patch. It goes to standard error, which leaves the output to the patch. */
export function printWarnings({ id, warnings, failure, skippedVerification, findings, unitTests }: Exported): void {
  if (failure) printNotice(`${id} could not win its campaign: ${failure}`);
  if (skippedVerification) printNotice(`${id} was no finalist, so no requirement was checked on held-out conditions.`);
  printList("MsQuic's build treats these warnings as errors:", warnings);
  const others = findings.filter(({ kind }) => kind !== 'warning');
  printList('Mend these before you ask for a merge:', others.map(describeFinding));
  if (unitTests) printUnitTests(unitTests);
}
