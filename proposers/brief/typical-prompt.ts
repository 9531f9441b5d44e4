import type { Setup } from '../../campaign/setup.ts';
import { strategyOf } from '../../campaign/strategy.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { msquicFolder, stockSource } from '../../emulator/toolchain/msquic.ts';
import { assemblePrompt } from '../prompt.ts';
import { briefOf } from './brief.ts';

/** About the length of the sections on the networks and the parent, which wait for measurements. */
const measuredCharacters = 4000;
const charactersPerScenario = 140;

/** A text as long as a campaign's first prompt will be, for estimates before it starts. */
export async function typicalPrompt(setup: Setup, notify: Notify): Promise<string> {
  const { config, promptTemplate } = setup;
  const parent = await stockSource(config.target, notify);
  const hasBrief = promptTemplate === null && strategyOf(config).feedback;
  const brief = hasBrief
    ? await briefOf(
        config,
        ' '.repeat(measuredCharacters + charactersPerScenario * Math.min(80, setup.requiredSuite?.length ?? 0)),
        await msquicFolder(notify),
      )
    : undefined;
  return assemblePrompt(setup, { brief, parent });
}
