import { nearestKey } from '../campaign/advice.ts';
import type { Setting } from '../campaign/grid.ts';
import type { Source } from '../campaign/source.ts';
import { UserError } from '../campaign/user-error.ts';

const constant = /^(const \w+ (\w+) = )([^;{]+);.*/gm;
const macro = /^(#define (\w+) )\d+$/gm;
const initialWindow = 'InitialWindowPackets';

/** Stock with these values in the place of its constants. */
export function applySetting(stock: Source, setting: Setting): Source {
  const values = new Map(setting);
  const defined = [...stock.code.matchAll(constant), ...stock.code.matchAll(macro)];
  const known = [initialWindow, ...defined.map(([, , name]) => name ?? '')];
  const unknown = [...values.keys()].find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const advice = `The nearest is ${nearestKey(unknown, known)}, of: ${known.join(', ')}.`;
    throw new UserError(`controls.tuned names ${unknown}, which is not a constant of the controller. ${advice}`);
  }
  const code = stock.code
    .replace(constant, (line, start: string, name: string, old: string) => {
      // Gains are in fixed point, and the unit goes first so that `5 / 4` is not cut to 1.
      const unit = old.startsWith('GAIN_UNIT') ? 'GAIN_UNIT * ' : '';
      return values.has(name) ? `${start}${unit}${values.get(name)};` : line;
    })
    .replace(macro, (line, start: string, name: string) => {
      const value = values.get(name);
      return value === undefined ? line : start + (typeof value === 'number' ? String(value) : `(${value})`);
    })
    // The initial window is one of MsQuic's settings, whose only use here must stay for the sake of -Wextra.
    .replace(new RegExp(`^( *)(.* = )Settings->${initialWindow};`, 'm'), (line, indent: string, start: string) => {
      const value = values.get(initialWindow);
      return value === undefined ? line : `${indent}(void)Settings;\n${indent}${start}${value};`;
    });
  return { ...stock, code };
}
