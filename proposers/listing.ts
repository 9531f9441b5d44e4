/** A titled, fenced block. */
export function listing(title: string, language: string, text: string): string {
  // A candidate's comments were written by a model, and may hold a fence of their own.
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${title}:\n${fence}${language}\n${text.trimEnd()}\n${fence}`;
}
