import { jest } from '@jest/globals';
import { Command } from 'commander';

/** Runs one command in this process, and returns its standard output. */
export async function runCommand(register, args) {
  const program = new Command().exitOverride();
  register(program);
  const write = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    await program.parseAsync(args, { from: 'user' });
    return write.mock.calls.map(([text]) => text).join('');
  } finally {
    write.mockRestore();
  }
}
