import { hasScenarios, hasTraces } from '../../campaign/condition-kinds.ts';
import { sourceReader } from '../../candidates/sources.ts';
import { trialOf } from '../../search/trial.ts';
import { type Binary, compile } from '../../emulator/toolchain/compile.ts';
import { toolchain, toolchainMismatch } from '../../emulator/toolchain/identity.ts';
import { findBuild } from '../../store/builds.ts';
import { controlsOf } from '../../store/campaigns.ts';
import { storedSchedules } from '../../store/schedules.ts';
import type { Breakdown } from '../breakdown/breakdown.ts';
import { explainCondition } from '../breakdown/explain.ts';
import type { Evidence } from '../evidence.ts';
import { type Content, markup } from '../page/markup.ts';
import { gallery, note, paragraph, type Section } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { tellingConditions, timePlot } from '../time-plots.ts';
import { clipped, shortId } from '../wording.ts';

async function binaryOf({ db, campaign, notify }: Study, id: string): Promise<Binary> {
  const stored = await findBuild(db, (await toolchain(notify)).buildId, id);
  const build = stored ?? (await compile(await (await sourceReader(db, campaign))(id), notify));
  if (build.status !== 'ok') throw new Error(`${shortId(id)} does not build here: ${build.reason}`);
  return build.binary;
}

async function plots(study: Study, { best, stock, baseline }: Evidence, { cases }: Breakdown): Promise<Content> {
  const { db, campaign, notify } = study;
  const controllers = [
    { name: shortId(best.id), sourceHash: best.id, binary: await binaryOf(study, best.id) },
    { name: 'stock', sourceHash: stock.id, binary: await binaryOf(study, stock.id) },
  ];
  const { seed } = trialOf(campaign, { ...baseline, replicate: 0 });
  const { load, target } = campaign.config;
  const replay = { controllers, schedules: storedSchedules(db), load, target, seed, notify };
  const telling = tellingConditions(best.utilities);
  const drawn = telling.map(({ index }) => baseline.conditions[index]!);
  const charts = [];
  for (const { title, index } of telling) {
    const shown = cases.find((each) => each.index === index)!;
    const chart = await timePlot(title, shown.condition, replay);
    charts.push(chart && markup`${chart}<figcaption>${shown.label}. ${explainCondition(shown)}</figcaption>`);
  }
  const isSameToolchain = !toolchainMismatch(campaign.name, controlsOf(campaign), await toolchain(notify));
  return [
    paragraph("The patch against stock on the best, the median and the worst of the verdict's conditions."),
    gallery(charts),
    charts.includes(null) && note('A chart is missing where both controllers failed in the run.'),
    note(
      'Each chart is one run, taken again in virtual time; its utility is that of the whole measurement. ',
      hasTraces(drawn) && 'On a trace it is a download, and the requests are a run of their own that is not drawn. ',
      hasScenarios(drawn) &&
        'On a scenario the link carries all flows, and the window is that of the first flow that runs the controller. ',
      'The link also carries headers, repeats and data that waits behind a loss, so two controllers can both fill it ',
      'while their clients get different amounts. The utility counts what the client got. ',
      !isSameToolchain && "This machine's toolchain is not the campaign's, so the runs can differ from those measured.",
    ),
  ];
}

export async function overTimeSection(study: Study): Promise<Section | null> {
  if (!study.evidence || !study.breakdown) return null;
  // The rest of the report needs the store alone, and is worth having on a machine without a compiler.
  const body = await plots(study, study.evidence, study.breakdown).catch((error: unknown) => {
    const reason = clipped(error instanceof Error ? error.message : String(error), 600);
    study.notify(`The report has no time plots: ${reason}`);
    return [paragraph('There are no time plots, as this machine could not run the emulator.'), note(reason)];
  });
  return { id: 'over-time', title: 'Over time', body };
}
