#!/usr/bin/env node
import { Command } from 'commander';
import { UserError } from '../campaign/user-error.ts';
import { diskFullMessage } from '../store/disk.ts';
import { addCommands } from './commands.ts';
import { printNotice } from './output.ts';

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
await addCommands(
  program,
  args.find((arg) => arg !== 'help' && !arg.startsWith('-')),
);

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
