export { pairedInterval, type PairedDifference, type PairedInterval } from './interval.ts';
export { estimateMean, fitScreening, type Screening } from './screening.ts';
export { utility, worstUtility, type Figures } from './utility.ts';
