export { correlations, type Correlations, type CorrelationSummary } from './correlation.ts';
export { pairedInterval, type PairedDifference, type PairedInterval } from './interval.ts';
export { recallCurves, type RecallCurve, type RecallMethod, type RecallPoint, type RecallStudy } from './recall.ts';
export { estimateMean, fitScreening, type Screening } from './screening.ts';
export { utility, worstUtility, type Figures } from './utility.ts';
