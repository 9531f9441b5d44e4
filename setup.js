// Installs the packages and compiles the source, each only when it is out of date. It needs nothing but Node, and
// writes to standard error alone, so that `npm start --silent -- ... --json` prints pure JSON.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

function hashOf(files) {
  return files.reduce((hash, file) => hash.update(file).update(readFileSync(file)), createHash('sha256')).digest('hex');
}

/** Does the work unless the stamp says that it was done for these very files. */
async function whenChanged(stamp, files, message, work) {
  const hash = hashOf(files);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  console.error(message);
  await work();
  writeFileSync(stamp, hash);
}

function run(command, args, advice) {
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`\`${command} ${args.join(' ')}\` failed. ${advice}`));
    spawn(command, args, { stdio: ['ignore', 2, 2] })
      .on('error', fail)
      .on('exit', (code) => (code === 0 ? resolve() : fail()));
  });
}

function compile() {
  const sources = JSON.parse(readFileSync('tsconfig.json', 'utf8')).include.flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => `${folder}/${name}`),
  );
  const files = [...sources.sort(), 'tsconfig.json', 'package-lock.json'];
  return whenChanged('dist/.compiled', files, 'Compiling ccforge', () => {
    rmSync('dist', { recursive: true, force: true });
    return run('node', ['node_modules/typescript/bin/tsc'], 'Fix the errors above.');
  });
}

let compiling;

async function install() {
  const advice = 'It needs the npm registry, and may compile SQLite: sudo apt-get install build-essential python3';
  // Only SQLite's binding needs its install script, so no other package's is run.
  await run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], advice);
  // SQLite is one long file for one core. A failure of ours is reported once it is done.
  compiling = compile();
  compiling.catch(() => {});
  process.env.JOBS ??= 'max';
  await run('npm', ['rebuild', 'better-sqlite3', '--ignore-scripts=false', '--loglevel=error'], advice);
}

try {
  const message = 'Installing packages (up to 3 minutes, once)';
  await whenChanged('node_modules/.ccforge-installed', ['package-lock.json'], message, install);
  await (compiling ?? compile());
} catch (error) {
  console.error(`ccforge: ${error.message}`);
  process.exitCode = 1;
}
