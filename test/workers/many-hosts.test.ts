import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { execa } from 'execa';
import { cacheFolder } from '../../emulator/toolchain/cache.ts';
import { toolchain } from '../../emulator/toolchain/identity.ts';
import { updateCampaign } from '../../store/campaigns.ts';
import { openStore } from '../../store/open.ts';
import { openTemporal } from '../../workers/temporal/connect.ts';
import { ccforgeIn, jsonOf, quickSuite, until, writeCampaign } from '../support/cli.js';
import { freePort, hasPostgres, startPostgres } from '../support/postgres.js';
import { scratch } from '../support/scratch.ts';
import { isolateTemporalSettings } from '../support/temporal-settings.ts';

isolateTemporalSettings();

(hasPostgres ? describe : describe.skip)('on PostgreSQL', () => {
  const started = [];
  let postgres;
  beforeAll(async () => (postgres = await startPostgres()));
  afterAll(async () => {
    for (const command of started) command.kill('SIGKILL');
    await postgres.stop();
  });

  /** A host with a home and a cache of its own. The cache is a copy, to spare it minutes of building. */
  async function host(addresses) {
    const folder = scratch({ 'cache/ccforge/.keep': '' });
    const { buildId } = await toolchain(() => {});
    const built = readdirSync(cacheFolder()).filter(
      (name) => name.startsWith('msquic-') || (name.endsWith(buildId) && !name.startsWith('plain')),
    );
    await execa('cp', ['-a', ...built, join(folder, 'cache/ccforge')], { cwd: cacheFolder() });
    const ccforge = ccforgeIn(folder, { ...addresses, XDG_CACHE_HOME: join(folder, 'cache') });
    return (...args) => started[started.push(ccforge(...args)) - 1];
  }

  test('two workers that share no files finish a campaign, though one is lost and the database crashes', async () => {
    const temporal = await openTemporal({ home: scratch(), notify() {} });
    const addresses = {
      TEMPORAL_ADDRESS: temporal.client.connection.options.address,
      CCFORGE_STORE: await postgres.newDatabase(),
    };
    const folder = scratch();
    const ccforge = ccforgeIn(folder, addresses);
    const status = async () => (await jsonOf(ccforge('status', '--json')))[0];
    const campaign = {
      scenarios: [quickSuite],
      require: { suite: quickSuite, limits: [{ metric: 'lossRate', max: 1, of: 'stock' }] },
      search: { samples: 8, rounds: 1, parents: 2, variants: 2 },
    };
    const file = writeCampaign(folder, campaign);
    try {
      const [expected] = await jsonOf(ccforgeIn(folder)('run', file, '--json'));
      const metrics = `127.0.0.1:${await freePort()}`;
      const survivor = (await host(addresses))('worker', '--jobs', '1', '--metrics', metrics);
      const doomed = (await host(addresses))('worker', '--stages', 'build,emulate', '--jobs', '1');
      const running = ccforge('run', file, '--no-worker', '--json');
      started.push(running);

      await until('the pilots are measured', async () => (await status())?.evaluations > 20, 120_000);
      doomed.kill('SIGKILL');
      await postgres.crash();
      const [result] = await jsonOf(running);
      expect(readFileSync(result.report, 'utf8')).toContain(result.best.id);
      expect({ ...result, patch: null, report: null }).toEqual({ ...expected, patch: null, report: null });
      expect(await (await fetch(`http://${metrics}/metrics`)).text()).toMatch(/^ccforge_measurements\{.*\} \d+/m);

      // A campaign that another toolchain began gets nothing from this worker.
      const store = await openStore(addresses.CCFORGE_STORE);
      const { controls } = await store.db.selectFrom('campaigns').select('controls').executeTakeFirstOrThrow();
      await updateCampaign(store.db, 'small', {
        controls: { ...JSON.parse(controls), compiler: 'another' },
      });
      await store.close();
      const longer = writeCampaign(folder, { ...campaign, search: { ...campaign.search, rounds: 2 } });
      expect((await ccforge('run', longer)).stderr).toMatch(/measured with another.*must not mix/);
      let log = '';
      survivor.stderr.on('data', (text) => (log += text));
      started.push(ccforge('run', longer, '--no-worker'));
      await until('the worker refuses', () => log.includes('must not mix'));
      expect(await status()).toMatchObject({ compiled: result.compiled, evaluations: result.evaluations });
      survivor.kill('SIGTERM');
      expect((await survivor).exitCode).toBe(0);
    } finally {
      await temporal.close();
    }
  }, 300_000);
});
