import { execaSync } from 'execa';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratch } from '../../support/scratch.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
// The Makefile says why a sanitized program is no PIE.
const sanitizers = '-fsanitize=address,undefined -fno-sanitize-recover=all -no-pie';
const flags = `-O1 -g -Wall -Wextra -Werror ${sanitizers} -Iemulator -D_GNU_SOURCE`;

/** Compiles C files, named from the repository's root. The result runs them, and throws on any finding. */
export function sanitizedProgram(sources) {
  const path = join(scratch(), 'program');
  execaSync('gcc', [...flags.split(' '), ...sources, '-lm', '-o', path], { cwd: root });
  // The leak checker needs ptrace, which containers often lack.
  return (args, options) =>
    execaSync(path, args.map(String), { env: { ASAN_OPTIONS: 'detect_leaks=0' }, ...options }).stdout;
}
