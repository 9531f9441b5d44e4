/** Names come from users' files, so only harmless characters are kept. A name that is taken gets a number. */
export function fileNameOf(parts: string[], taken: Set<string>): string {
  const harmless = (part: string): string =>
    part
      .slice(0, 60)
      .replace(/[^\w.-]+/g, '-')
      .replace(/^[.-]/, '_');
  const base = parts.map(harmless).join('_');
  let name = base;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${base}_${copy}`;
  taken.add(name.toLowerCase());
  return name;
}
