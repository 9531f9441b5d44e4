// Installs the packages and compiles the source, each only when it is out of date. It needs nothing but Node, and
// writes to standard error alone, so that `npm start --silent -- ... --json` prints pure JSON.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

function hashOf(files) {
  return files.reduce((hash, file) => hash.update(file).update(readFileSync(file)), createHash('sha256')).digest('hex');
}

function whenChanged(stamp, files, message, work) {
  const hash = hashOf(files);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  console.error(message);
  work();
  writeFileSync(stamp, hash);
}

function run(command, args, advice) {
  if (spawnSync(command, args, { stdio: ['ignore', 2, 2] }).status === 0) return;
  console.error(`ccforge: \`${command} ${args.join(' ')}\` failed. ${advice}`);
  process.exit(1);
}

whenChanged(
  'node_modules/.ccforge-installed',
  ['package-lock.json'],
  'Installing packages (up to 3 minutes, once)',
  () => {
    const advice = 'It needs the npm registry, and may compile SQLite: sudo apt-get install build-essential python3';
    // Only SQLite's binding needs its install script, so no other package's is run.
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], advice);
    process.env.JOBS ??= 'max';
    run('npm', ['rebuild', 'better-sqlite3', '--ignore-scripts=false', '--loglevel=error'], advice);
  },
);

const sources = JSON.parse(readFileSync('tsconfig.json', 'utf8')).include.flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${folder}/${name}`),
);
whenChanged('dist/.compiled', [...sources.sort(), 'tsconfig.json', 'package-lock.json'], 'Compiling ccforge', () => {
  rmSync('dist', { recursive: true, force: true });
  run('node', ['node_modules/typescript/bin/tsc'], 'Fix the errors above.');
});
