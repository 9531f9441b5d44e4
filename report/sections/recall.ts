import { weightsOf } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import { playedSeconds } from '../../campaign/condition-kinds.ts';
import { type RecallCurve, recallCurves, type RecallPoint } from '../../statistics/recall.ts';
import { storedSchedules } from '../../store/schedules.ts';
import { rateVariance } from '../../traces/rate-variance.ts';
import { methodNames, recallCharts } from '../charts/recall.ts';
import { counted, fixed, percent } from '../figures.ts';
import { type Content, markup } from '../page/markup.ts';
import { code, type Column, gallery, note, paragraph, table } from '../page/parts.ts';
import type { Study } from '../study.ts';

const minPilots = 40;
const shareLearntFrom = 0.4;
/** The paper's values of K. */
const studiedCounts = [20, 30];

const atTop = ({ points, top }: RecallCurve): RecallPoint => points.findLast(({ confirmed }) => confirmed <= top)!;
const complete = ({ points }: RecallCurve): RecallPoint | undefined => points.find(({ recall }) => recall > 0.9999);

function columnsAt(confirmed: number): Column<RecallCurve>[] {
  return [
    { head: 'Method', kind: 'name', cell: ({ method }) => methodNames[method] },
    { head: 'K', cell: ({ conditions }) => conditions },
    { head: `Recall at R = ${confirmed}`, cell: (curve) => percent(atTop(curve).recall) },
    { head: 'Utility lost', cell: (curve) => fixed(atTop(curve).utilityLost, 4) },
    { head: 'Evaluations saved', cell: (curve) => percent(atTop(curve).evaluationsSaved) },
    { head: 'R for full recall', cell: (curve) => complete(curve)?.confirmed ?? '-' },
    { head: 'Saved at that R', cell: (curve) => percent(complete(curve)?.evaluationsSaved ?? null) },
  ];
}

/** The screening rehearsed on the pilots, the only random candidates whose true utilities are known. */
export async function recallStudy(
  { db, campaign }: Study,
  conditions: Condition[],
  utilities: number[][],
): Promise<Content> {
  const { screening, utility, load } = campaign.config;
  const title = markup`<h3>Does screening find the best?</h3>`;
  const counts = [...new Set([screening.conditions, ...studiedCounts])].filter((count) => count < conditions.length);
  if (counts.length === 0) return [title, paragraph('There are too few conditions for screening to leave any out.')];
  if (utilities.length < minPilots) {
    const lack = `A test of that needs ${minPilots} pilots or more, and this campaign has ${utilities.length}. `;
    const other = [', or give any full matrix to ', code('ccforge select --recall --plot FILE.svg'), '.'];
    return [title, paragraph(lack, 'Run one with ', code('screening: { pilots: 100 }'), other)];
  }
  const pilots = Math.round(utilities.length * shareLearntFrom);
  const rateVariances: number[] = [];
  for (const condition of conditions) {
    rateVariances.push(
      rateVariance(await storedSchedules(db).get(condition.scheduleHash), playedSeconds(condition, load)),
    );
  }
  const curves = recallCurves({
    utilities,
    pilots,
    conditionCounts: counts.sort((a, b) => a - b),
    weights: weightsOf(utility.domains, conditions),
    rateVariances,
  });
  return [
    title,
    paragraph(
      `Each method learns from ${pilots} of the pilots. It then seeks the true top ${curves[0]!.top} of the other `,
      `${counted(utilities.length - pilots)} with about K conditions for each, and confirms R of them.`,
    ),
    gallery(await recallCharts(curves)),
    table('Recall and savings', columnsAt(atTop(curves[0]!).confirmed), curves),
    note(
      "Greedy is the paper's choice of conditions, Random the mean of random choices, and BW-Var takes those whose ",
      'bandwidth varies most. Where the top is closer than the noise, the utility lost says more than recall. ',
      `The savings are those of this small rehearsal, in which ${percent(pilots / utilities.length)} are pilots.`,
    ),
  ];
}
