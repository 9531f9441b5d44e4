#!/usr/bin/env node
import { Command } from 'commander';
import { UserError } from '../campaign/user-error.ts';
import { diskFullMessage } from '../store/disk.ts';
import { printNotice } from './output.ts';

type Register = (program: Command) => void;

// Loaded on demand, so that `check` or `status` does not wait for the Temporal SDK.
const commands: Record<string, () => Promise<{ register: Register }>> = {
  run: () => import('./run.ts'),
  status: () => import('./status.ts'),
  list: () => import('./list.ts'),
  pause: () => import('./pause.ts'),
  resume: () => import('./resume.ts'),
  cancel: () => import('./cancel.ts'),
  delete: () => import('./delete.ts'),
  show: () => import('./show.ts'),
  report: () => import('./report.ts'),
  export: () => import('./export.ts'),
  check: () => import('./check.ts'),
  eval: () => import('./eval.ts'),
  traces: () => import('./traces.ts'),
  select: () => import('./select.ts'),
  init: () => import('./init.ts'),
  doctor: () => import('./doctor.ts'),
  worker: () => import('./worker.ts'),
  server: () => import('./server.ts'),
};

// `npm start` moves to the checkout, but paths are relative to where the user typed them.
if (process.env.npm_lifecycle_event === 'start' && process.env.npm_package_name === 'ccforge' && process.env.INIT_CWD) {
  process.chdir(process.env.INIT_CWD);
}
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit(0);
  throw error;
});

const given = process.argv.slice(2);
const args = given.every((arg) => arg === '--json') ? ['run', ...given] : given;
const program = new Command('ccforge').description('Finds better congestion controllers for MsQuic.');
const wanted = Object.entries(commands).filter(([name]) => name === args[0]);
for (const [, load] of wanted.length > 0 ? wanted : Object.entries(commands)) (await load()).register(program);

try {
  await program.parseAsync(args, { from: 'user' });
} catch (error) {
  const expected =
    error instanceof UserError || (error instanceof Error && ('syscall' in error || error.name === 'SqliteError'));
  if (!expected) throw error;
  const { code, path, message } = error as NodeJS.ErrnoException;
  printNotice(`ccforge: ${code === 'ENOSPC' ? diskFullMessage(path ?? 'the file that it was writing') : message}`);
  // Work that was under way must not keep a failed command alive.
  process.exit(1);
}
