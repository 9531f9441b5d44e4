import { rounded } from '../../campaign/rounded.ts';
import type { Source } from '../../campaign/source.ts';
import { constantSites } from './constant-sites.ts';
import { isPlainNumber } from './mutation.ts';
import { allItems, outlineSource } from '../patch/outline.ts';
import { codeTokens, endOf, type Token } from '../patch/tokens.ts';
import { gcd } from '../tidy/factors.ts';
import { withPlainNumbers } from '../tidy/plain-numbers.ts';
import { editsOf } from './edits.ts';

/** A number in a controller's code, or a factor such as `* 5 / 4`. */
export interface Knob {
  start: number;
  end: number;
  value: number;
  /** The text for a value near `factor` times its own. */
  turned(factor: number): string;
}

/** `weight` is its share of the draws. */
export type WeighedKnob = Knob & { weight: number };

const leastDenominator = 32;
// On the scale of the offline mutator's, where a gain has 18 and a constant of no known effect 3.
const weights = { changedCode: 9, initialWindow: 18 };
const suffixOf = (literal: string): string => /[uUlLfF]*$/.exec(literal)![0];
const isWhole = (token: Token | undefined): boolean =>
  token !== undefined && isPlainNumber(token.text) && !token.text.includes('.');

/** Never the same, and never zero. */
function stepped(value: number, factor: number): number {
  const near = Math.max(1, Math.round(value * factor));
  return near !== value ? near : value + (factor < 1 && value > 1 ? -1 : 1);
}

/** Small whole numbers leave no room to move, so the fraction is made finer. Give it a wide type, or it may overflow. */
function fraction(numerator: number, denominator: number, suffix: string): Pick<Knob, 'value' | 'turned'> {
  const turned = (factor: number): string => {
    const finer = Math.ceil(leastDenominator / Math.min(numerator, denominator));
    const [top, bottom] = [stepped(numerator * finer, factor), denominator * finer];
    const common = finer > 1 ? gcd(top, bottom) : 1;
    return `* ${top / common}${suffix}${bottom === common ? '' : ` / ${bottom / common}`}`;
  };
  return { value: numerator / denominator, turned };
}

function knobAt(tokens: Token[], index: number): Knob | undefined {
  const [before, token, after, last] = [-1, 0, 1, 2].map((offset) => tokens[index + offset]);
  if (!token || !isPlainNumber(token.text) || /^(\[|%|<<=?|>>=?|case|&|\||[=!]=)$/.test(before?.text ?? '')) return;
  const [value, suffix, end] = [parseFloat(token.text), suffixOf(token.text), endOf(token)];
  if (!isWhole(token)) {
    const turned = (factor: number): string => `${rounded(value * factor)}`.replace(/^\d+$/, '$&.0');
    return { start: token.start, end, value, turned: (factor) => turned(factor) + suffix };
  }
  if (before?.text === '*') {
    const divided = after?.text === '/' && isWhole(last);
    const factor = fraction(value, divided ? parseFloat(last!.text) : 1, suffix || 'LL');
    return { start: before.start, end: divided ? endOf(last!) : end, ...factor };
  }
  if (before?.text === '/' && value < leastDenominator) {
    return { start: before.start, end, ...fraction(1, value, suffix || 'LL') };
  }
  return value > 1
    ? { start: token.start, end, value, turned: (factor) => `${stepped(value, factor)}${suffix}` }
    : undefined;
}

/** A comparison with an array's length or last index keeps an index in bounds. */
function boundsIn(tokens: Token[]): Set<number> {
  const lengths = tokens.filter(
    (token, index) => isWhole(token) && tokens[index - 1]?.text === '[' && tokens[index + 1]?.text === ']',
  );
  return new Set(lengths.flatMap(({ text }) => [parseInt(text), parseInt(text) - 1]));
}

/** The initial window is one of MsQuic's settings, so it has no number to turn until it is given a factor. */
function initialWindowKnob(tokens: Token[]): WeighedKnob[] {
  const index = tokens.findIndex(
    ({ text }, at) => text === 'InitialWindowPackets' && tokens[at - 2]?.text === 'Settings',
  );
  if (index < 0 || tokens[index + 1]?.text !== ';') return [];
  const { value, turned } = fraction(1, 1, '');
  const end = endOf(tokens[index]!);
  return [{ start: end, end, value, weight: weights.initialWindow, turned: (factor) => ` ${turned(factor)}` }];
}

/** The numbers in the file's tunable constants, and in the code that differs from stock. The parser must be loaded. */
export function knobsOf(stock: Source, source: Source): WeighedKnob[] {
  const files = outlineSource(source);
  const ranges: { start: number; end: number; weight: number }[] = [];
  let offset = 0;
  for (const item of files.code.items) {
    offset += item.lead.length;
    const sites = item.kind === 'variable' || item.kind === 'macro' ? constantSites(item, allItems(files)) : [];
    ranges.push(...sites.map(({ start, end, weight }) => ({ start: offset + start, end: offset + end, weight })));
    offset += item.text.length;
  }
  for (const { part, lines } of editsOf(stock, source)) {
    const changed = part === 'code' ? lines.flatMap(({ tokens }) => tokens) : [];
    ranges.push(...changed.map((token) => ({ start: token.start, end: endOf(token), weight: weights.changedCode })));
  }
  const tokens = codeTokens(source.code);
  const bounds = boundsIn([...codeTokens(source.header), ...tokens]);
  const knobs: WeighedKnob[] = [];
  for (const [index, { kind, start, text }] of tokens.entries()) {
    if (kind !== 'number' || start < (knobs.at(-1)?.end ?? 0)) continue;
    if (bounds.has(parseFloat(text)) && /^[<>]=?$/.test(tokens[index - 1]?.text ?? '')) continue;
    const range = ranges.find((each) => each.start <= start && start < each.end);
    const knob = range && knobAt(tokens, index);
    if (knob) knobs.push({ ...knob, weight: range.weight });
  }
  return [...knobs, ...initialWindowKnob(tokens)].sort((a, b) => a.start - b.start);
}

export function withKnobs(source: Source, factors: Map<Knob, number>): Source {
  const { items, tail } = outlineSource(source).code;
  const turns = [...factors].sort(([a], [b]) => b.start - a.start);
  let end = 0;
  const turned = items.map(({ lead, text }) => {
    const start = end + lead.length;
    end = start + text.length;
    const changed = turns
      .filter(([knob]) => start <= knob.start && knob.end <= end)
      .reduce(
        (rest, [knob, factor]) =>
          rest.slice(0, knob.start - start) + knob.turned(factor) + rest.slice(knob.end - start),
        text,
      );
    return lead + (changed === text ? text : withPlainNumbers(changed, text, source));
  });
  return { ...source, code: turned.join('') + tail };
}
