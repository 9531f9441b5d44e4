import { setFlagsFromString } from 'node:v8';

const postponedMs = 2000;

/**
 * V8 optimises the reply reader and its C parser in background threads, which costs three times what reading one reply
 * does. A short command ends before that pays, so JavaScript is optimised only later, and the parser not at all.
 */
export function postponeOptimizing(): void {
  setFlagsFromString('--no-opt --no-wasm-dynamic-tiering --no-wasm-tier-up');
  setTimeout(() => setFlagsFromString('--opt'), postponedMs).unref();
}
