import type { Comparison } from '../evaluation/compare/comparison.ts';

const unjudged = 2;

/**
 * For a command whose exit code is a verdict. Code 1 then means only that the patch failed, so an error, a bad flag
 * included, exits with 2. Returns the function that takes the verdict.
 */
export function exitByVerdict(): (verdict: Comparison['verdict']) => void {
  let code: number | undefined;
  process.on('exit', (given) => {
    // A closed pipe exits with 0, which must not pass a patch that failed.
    if (given === 0) process.exitCode = code ?? 0;
    else if (given === 1 && code !== 1) process.exitCode = unjudged;
  });
  return (verdict) => {
    code = verdict === null ? unjudged : Number(verdict === 'fail');
  };
}
