import { program } from '../../dist/emulator/toolchain/programs.js';

// Built before the first test, with progress on the screen, so that no test's time limit has to allow for it.
export default async function buildEmulators() {
  for (const name of ['tuned', 'plain']) await program(name, console.error);
}
