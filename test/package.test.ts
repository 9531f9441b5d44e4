import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { execa } from 'execa';
import { environmentIn, jsonOf, root } from './support/cli.js';
import { scratch } from './support/scratch.ts';

// It needs the npm registry and two minutes, so it runs where CI is set.
(process.env.CI ? test : test.skip)(
  'installed from its tarball, outside the checkout, ccforge finishes the demo',
  async () => {
    const folder = scratch({ 'package.json': '{}' });
    const { stdout } = await execa('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], {
      cwd: root,
    });
    const options = { cwd: folder, env: environmentIn(folder), extendEnv: false, reject: false };
    await execa('npm', ['install', '--ignore-scripts', '--prefer-offline', `./${stdout.split('\n').at(-1)}`], {
      ...options,
      reject: true,
    });
    // SQLite's binding takes minutes to compile, and the checkout has the same one.
    const binding = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';
    cpSync(join(root, binding), join(folder, binding));
    const [result] = await jsonOf(execa('node_modules/.bin/ccforge', ['run', '--json'], options));
    expect(result).toMatchObject({ name: 'demo', state: 'finished' });
    expect(result.requirements.passedOver.breaches).toMatchObject([{ requirement: 'limit', metric: 'share' }]);
    expect(result.best.utility).toBeGreaterThan(0);
    expect(result.requirements.ruledOut).toBeGreaterThan(0);
    expect(existsSync(result.patch)).toBe(true);
  },
  480_000,
);
