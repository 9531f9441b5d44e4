import type { Condition } from '../campaign/measurement.ts';
import type { MeasuredLoad } from '../campaign/setup.ts';
import type { VerifyPhase } from '../campaign/work.ts';
import type { Experiment } from './experiment.ts';
import { cubicDownload, download, measurementOn, runOn } from './measurement.ts';

const sharingS = 30;
const latecomer = { ...download, startS: 10 };
// Ten seconds barely reach BBR's PROBE_RTT, and so reward removing it.
const longS = 60;

/** What each phase of the verification runs on a condition. */
export const verificationOn: Record<VerifyPhase, (condition: Condition, load: MeasuredLoad) => Experiment> = {
  verify: measurementOn,
  'versus-cubic': (condition) => ({
    condition,
    runs: [runOn(condition, 'sharing', sharingS, [download, cubicDownload])],
  }),
  'versus-self': (condition) => ({ condition, runs: [runOn(condition, 'sharing', sharingS, [download, latecomer])] }),
  long: (condition) => ({ condition, runs: [runOn(condition, 'long', longS, [download])] }),
};
