import { InFlight } from '../campaign/in-flight.ts';
import type { Source } from '../campaign/source.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { type Binary, compile } from '../emulator/toolchain/compile.ts';
import { toolchain } from '../emulator/toolchain/identity.ts';
import { addBuild, type Build, findBuild } from '../store/builds.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import type { Database } from '../store/tables.ts';
import { CandidateBuilder } from './builder.ts';
import { controllerSource } from './sources.ts';

/** Compiles each source once for a store. A new emulator needs new builds, which are made as they are asked for. */
export class BuildCache {
  private readonly building = new InFlight<Build>();
  private ownRepaired: Binary | undefined;

  constructor(
    private readonly db: Database,
    readonly notify: Notify,
    private readonly onCompiled: () => void,
  ) {}

  build(id: string, sourceOf: () => Source | Promise<Source>): Promise<Build> {
    return this.building.run(id, async () => {
      const { buildId } = await toolchain(this.notify);
      const known = await findBuild(this.db, buildId, id);
      if (known) return known;
      const build = await compile(await sourceOf(), this.notify);
      await addBuild(this.db, buildId, id, build);
      this.onCompiled();
      return build;
    });
  }

  /** For a controller that the campaign has built before: a candidate, a setting of the grid or a control. */
  async binary(campaign: Campaign, id: string): Promise<Binary> {
    const build = await this.build(id, () => controllerSource(this.db, campaign, id, this.notify));
    if (build.status !== 'ok') throw new Error(`${id} no longer builds on this host: ${build.reason}`);
    return build.binary;
  }

  /** For a flow that names it, also in a campaign that does not have it among its controls. */
  async repaired(campaign: Campaign): Promise<Binary> {
    const { repairedId } = controlsOf(campaign);
    if (repairedId !== undefined) return this.binary(campaign, repairedId);
    this.ownRepaired ??= (await new CandidateBuilder(this.notify).control('repaired')).binary;
    return this.ownRepaired;
  }
}
