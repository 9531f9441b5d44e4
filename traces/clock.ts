const dayMs = 86_400_000;
const longestTime = 60;
const timeOfDay =
  /^(?:(?<date>.*?\d),?[ T_]+)?(?<h>\d{1,3})(?<mark>[:.-])(?<m>[0-5]\d)\k<mark>(?<s>[0-5]\d(?:[.,]\d+)?) ?(?<half>[AP]M)? ?(?:Z|UTC|GMT)?(?<zone>[-+]\d\d(?::?\d\d)?)?$/i;

/** Whether a cell holds hours, minutes and seconds, with or without a date. */
export function isClockTime(cell: string): boolean {
  return partsOf(cell) !== undefined;
}

/** Clock times as milliseconds from the first one's midnight; NaN where a cell is not one. */
export function clockTimesMs(cells: string[]): number[] {
  // Only differences matter, so 01/02/2024 needs an order only past midnight, where the wrong one jumps a month.
  const [dayFirst, monthFirst] = [timesMs(cells, true), timesMs(cells, false)];
  const span = (times: number[]): number => (times.some(Number.isNaN) ? Infinity : Math.abs(times.at(-1)! - times[0]!));
  return span(monthFirst) < span(dayFirst) ? monthFirst : dayFirst;
}

function partsOf(cell: string): Partial<Record<string, string>> | undefined {
  const parts = cell.length > longestTime ? undefined : timeOfDay.exec(cell)?.groups;
  // On its own, 19.04.24 is a date.
  return parts?.date !== undefined || parts?.mark === ':' ? parts : undefined;
}

function timesMs(cells: string[], dayFirst: boolean): number[] {
  const firstDayMs = dateMs(partsOf(cells[0] ?? '')?.date, dayFirst);
  let [previousMs, midnightsMs] = [NaN, 0];
  return cells.map((cell) => {
    const parts = partsOf(cell);
    if (!parts) return NaN;
    const { date, h, m, s, half, zone } = parts;
    const hours = half ? (Number(h) % 12) + (/p/i.test(half) ? 12 : 0) : Number(h);
    const ms = ((hours * 60 + Number(m) - zoneMinutes(zone)) * 60 + Number(s!.replace(',', '.'))) * 1000;
    if (date === undefined && Math.abs(previousMs - ms) > dayMs * 0.9)
      midnightsMs += Math.sign(previousMs - ms) * dayMs;
    previousMs = ms;
    return dateMs(date, dayFirst) - firstDayMs + midnightsMs + ms;
  });
}

function zoneMinutes(zone: string = '+00'): number {
  const digits = zone.replace(/\D/g, '');
  return (zone.startsWith('-') ? -1 : 1) * (Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2)));
}

function dateMs(date: string | undefined, dayFirst: boolean): number {
  if (date === undefined) return 0;
  if (/[a-z]{3}/i.test(date)) return Date.parse(`${date} UTC`);
  const match = /^(\d{4})(\d\d)(\d\d)$/.exec(date) ?? /^(\d{1,4})[-./](\d\d?)[-./](\d{1,4})$/.exec(date);
  if (!match) return NaN;
  const [a, b, c] = match.slice(1).map(Number) as [number, number, number];
  const [year, month, day] = a > 31 ? [a, b, c] : dayFirst ? [c, b, a] : [c, a, b];
  return month > 12 || day > 31 ? NaN : Date.UTC(year < 100 ? year + 2000 : year, month - 1, day);
}
