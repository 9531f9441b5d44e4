import { UserError } from '../../campaign/user-error.ts';
import { defaultMargins, type JudgedMetric, judgedMetrics, type Margins } from './margins.ts';

export interface GivenMargins {
  margins: Margins;
  utilityMargin?: number;
}

const isJudged = (name: string): name is JudgedMetric => Object.hasOwn(defaultMargins, name);

/** A margin that no figure can exceed would turn its check off unseen. */
function requireReachable(name: JudgedMetric, size: number, isRelative: boolean): void {
  const { unit, better } = judgedMetrics[name];
  if (isRelative && better === 'higher' && size >= 100) {
    throw new UserError(`The margin ${name}=${size}% would let the figure fall to nothing. Give less than 100%.`);
  }
  if (!isRelative && unit === 'share' && size >= 1) {
    throw new UserError(
      `The margin ${name}=${size} would turn its check off, as ${name} goes from 0 to 1. For two points, write ${name}=0.02.`,
    );
  }
}

/**
 * The defaults, changed by texts such as `throughputKbps=10%` and `lossRate=0.02`. What is given for a metric replaces
 * both parts of its default, so that a margin can be tightened with one flag.
 */
export function readMargins(texts: string[]): GivenMargins {
  const given: Partial<Margins> = {};
  let utilityMargin: number | undefined;
  for (const text of texts) {
    const [, name = '', size = '', percent] = /^(\w+)=(\d+\.?\d*|\.\d+)(%?)$/.exec(text) ?? [];
    if (name === '') {
      throw new UserError(
        `The margin ${text} is not of the form METRIC=SIZE, as throughputKbps=10% and latencyMs=5 are.`,
      );
    }
    if (name === 'utility') utilityMargin = Number(size) / (percent ? 100 : 1);
    else if (isJudged(name)) {
      requireReachable(name, Number(size), percent !== '');
      const part = percent ? { relative: Number(size) / 100 } : { absolute: Number(size) };
      given[name] = { relative: 0, absolute: 0, ...given[name], ...part };
    } else {
      throw new UserError(
        `No metric is named ${name}. These have margins: ${Object.keys(defaultMargins).join(', ')}, utility.`,
      );
    }
  }
  return { margins: { ...defaultMargins, ...given }, utilityMargin };
}
