type Parts = Partial<Record<'date' | 'h' | 'mark' | 'm' | 's' | 'half' | 'zone' | 'name', string>>;

const dayMs = 86_400_000;
const longestTime = 80;
const timeOfDay =
  /^(?:(?<date>.*?\d),?[ T_]+)?(?<h>\d{1,3})(?<mark>[:.-])(?<m>[0-5]\d)\k<mark>(?<s>[0-5]\d(?:[.,]\d+|:\d{3})?) ?(?<half>[AP]M)? ?(?:Z|UTC|GMT)?(?<zone>[-+]\d\d?(?::?\d\d)?)?$/i;
/** `20250311092057`, `20250311T092057Z`, `20250311092057123`, and iperf 2's `+0100:20250311092057.123`. */
const digitsOnly =
  /^([-+]\d{4}:)?((?:19|20)\d\d(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01]))[-T_ ]?([01]\d|2[0-3])([0-5]\d)([0-5]\d)(?:[.,_](\d+)|(\d{3}|\d{6}))?( ?(?:Z|[-+][\d:]+))?$/;
/** What `date` prints: `Tue Mar 11 09:20:57 CDT 2025`. */
const yearLast = /^(?:[A-Z][a-z]{2} )?([A-Z][a-z]{2} +\d\d?) (\d\d:[\d:.]+(?: [A-Z]{2,5})*) (\d{4})$/;
/** `CDT`, `(CEST)`, `America/Chicago`, `[Europe/Berlin]` or `(Central Daylight Time)`, at the end of a time. */
const zoneName =
  /(?<=[\dMZ]) ?[([]?((?![AP]M)[A-Z]{1,4}T|UTC|MS[KD]|WI(?:B|TA)|MES?Z|[A-Z][a-z]+\/[\w/-]+|[A-Z][A-Za-z ]+ Time)[)\]]?$/;
/** Hours from UTC of the zones between which a recording may change, in spring, in autumn or on the road. */
const zoneHours: Partial<Record<string, number>> = {
  ...{ UTC: 0, GMT: 0, BST: 1, WET: 0, WEST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3 },
  ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8 },
  ...{ AEST: 10, AEDT: 11, ACST: 9.5, ACDT: 10.5, NZST: 12, NZDT: 13 },
};

export function isZoneName(cell: string): boolean {
  return zoneName.exec(`0 ${cell}`)?.index === 1;
}

/** The first time whose zone differs from the one before by an unknown amount; -1 when there is none. */
export function firstUnknownZoneChange(cells: string[]): number {
  const names = cells.map((cell) => (/[A-Za-z]{2}/.test(cell) ? partsOf(cell) : undefined));
  const isKnown = (parts?: Parts): boolean => !parts?.name || !!parts.zone || parts.name in zoneHours;
  return names.findIndex(
    (parts, row) => row > 0 && parts?.name !== names[row - 1]?.name && !(isKnown(parts) && isKnown(names[row - 1])),
  );
}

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

function partsOf(cell: string): Parts | undefined {
  if (cell.length > longestTime) return undefined;
  const text = cell
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/^\[(.*)\]$/, '$1')
    .replace(yearLast, '$1 $3 $2');
  const named = zoneName.exec(text);
  const parts = timeOfDay.exec(withMarks(text.slice(0, named?.index)))?.groups;
  // On its own, 19.04.24 is a date.
  return parts?.date !== undefined || parts?.mark === ':' ? { ...parts, name: named?.[1] } : undefined;
}

function withMarks(time: string): string {
  const [, zoneBefore = '', date, h, m, s, fraction, joinedFraction, zone = ''] = digitsOnly.exec(time) ?? [];
  return date ? `${date} ${h}:${m}:${s}.${fraction ?? joinedFraction ?? 0}${zone || zoneBefore.slice(0, -1)}` : time;
}

function timesMs(cells: string[], dayFirst: boolean): number[] {
  const firstDayMs = dateMs(partsOf(cells[0] ?? '')?.date, dayFirst);
  let [previousMs, midnightsMs] = [NaN, 0];
  return cells.map((cell) => {
    const parts = partsOf(cell);
    if (!parts) return NaN;
    const { date, h, m, s, half, zone, name = '' } = parts;
    const offsetMinutes = zone ? zoneMinutes(zone) : (zoneHours[name] ?? 0) * 60;
    const hours = half ? (Number(h) % 12) + (/p/i.test(half) ? 12 : 0) : Number(h);
    const ms = ((hours * 60 + Number(m) - offsetMinutes) * 60 + Number(s!.replace(/[,:]/, '.'))) * 1000;
    if (date === undefined && Math.abs(previousMs - ms) > dayMs * 0.9)
      midnightsMs += Math.sign(previousMs - ms) * dayMs;
    previousMs = ms;
    return dateMs(date, dayFirst) - firstDayMs + midnightsMs + ms;
  });
}

function zoneMinutes(zone: string): number {
  const digits = zone.replace(/\D/g, '').replace(/^\d(\d\d)?$/, '0$&');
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
