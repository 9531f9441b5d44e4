import { fromSteps } from '../capacity.ts';
import type { TraceFormat } from './format.ts';

/** The closing total has the same shape, but goes on with the load on each host. */
const intervalLine = /\d MB \/ {1,9}(\d{1,9}\.\d{1,9}) sec = {1,9}(\d{1,9}\.\d{1,9}) Mbps(?! +\d+ %TX)/g;

/** What `nuttcp -i` prints, with or without a time before each line. Its intervals are always the receiver's. */
export const nuttcpText: TraceFormat = {
  name: 'nuttcp-text',
  options: [],
  recognises: ({ text }) => /nuttcp-[rt]: |\d MB \/ {1,9}[\d.]{1,19} sec = /.test(text.slice(0, 4096)),
  read(file) {
    const steps = [...file.boundedText.matchAll(intervalLine)].map(([, seconds, mbps]) => ({
      durationMs: Number(seconds) * 1000,
      mbps: Number(mbps),
    }));
    if (steps.length === 0) file.refuse("it is nuttcp's output, but has no intervals. Record it again with -i 1");
    return fromSteps(steps.filter((step) => step.durationMs > 0));
  },
};
