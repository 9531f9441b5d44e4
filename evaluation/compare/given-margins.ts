import { UserError } from '../../campaign/user-error.ts';
import { defaultMargins, type JudgedMetric, type Margins } from './margins.ts';

export interface GivenMargins {
  margins: Margins;
  utilityMargin?: number;
}

const isJudged = (name: string): name is JudgedMetric => Object.hasOwn(defaultMargins, name);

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
