import { roundsChart } from '../charts/rounds.ts';
import { abreast, gallery, note, type Section } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { isRuledOut, reportedFigures, scoreTable } from './score-columns.ts';

export async function roundsSection(study: Study): Promise<Section | null> {
  const { featured, status } = study;
  const bests = featured.rounds.flatMap((best) => (best ? { ...best, ruledOut: isRuledOut(study, best.id) } : []));
  if (bests.length === 0) return null;
  const rows = featured.rounds.map((score, round) => ({ label: round, score }));
  const body = abreast(
    [
      scoreTable(study, "Each round's best", 'Round', rows),
      note(reportedFigures(study), ' Round 0 rewrites stock, and each later round the best so far.'),
    ],
    bests.length > 1 && gallery([await roundsChart(bests, status.controls)]),
  );
  return { id: 'rounds', title: 'Rounds', body };
}
