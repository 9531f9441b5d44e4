import { signed } from './figures.ts';

/** How much of the best patch's gain the control `repaired` has too. Both utilities are from the same runs. */
export function repairedShare(best: number, repaired: number): string {
  const alone = `Mending BBR's plain bugs alone (the control repaired) scores ${signed(repaired)}`;
  if (repaired <= 0) return `${alone}, so it gains nothing here.`;
  if (best <= repaired) return `${alone}, and the best patch adds nothing to that.`;
  return `${alone}, which is ${Math.round((100 * repaired) / best)}% of the best patch's ${signed(best)}.`;
}
