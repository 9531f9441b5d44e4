export const sourceHeading = '# Source';
export const repairHeading = '# Your first answer could not be used';

/**
 * The lengths of the starts of a prompt that other requests share. What precedes the source is the same for a whole
 * campaign, and what precedes a repair is the same for all the replies to one parent.
 */
export function cachePointsIn(prompt: string): number[] {
  const source = prompt.indexOf(`\n${sourceHeading}\n`);
  if (source < 0) return [];
  const repair = prompt.indexOf(`\n${repairHeading}\n`, source);
  return [source + 1, repair < 0 ? prompt.length : repair];
}
