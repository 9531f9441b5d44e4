import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseCampaign } from '../../dist/campaign/read-campaign.js';
import { readInputs } from '../../dist/search/admission/read-inputs.js';

/** Reference traces and replies that are not part of the repository. */
export const sharedPath = (path) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
export const hasShared = existsSync(sharedPath('traces'));

const domains = [
  { domain: 'fcc', bdpBytes: 16_000, count: 85, meanMbps: 1.3 },
  { domain: 'starlink', bdpBytes: 24_000, count: 19, meanMbps: 1.9, scale: 0.125 },
  { domain: '4g', bdpBytes: 230_000, count: 50, meanMbps: 18.1 },
  { domain: '5g', bdpBytes: 400_000, count: 50, meanMbps: 31.7 },
];

/** The paper's four domains, which make 408 conditions: real traces where they are at hand, or else synthetic ones. */
export const paperTraces = domains.map(({ domain, bdpBytes, scale, count, meanMbps }) =>
  hasShared
    ? { domain, bdpBytes, scale, files: sharedPath(`traces/${domain}`) }
    : { domain, bdpBytes, synthetic: { count, meanMbps } },
);

/** The conditions of a campaign on these traces, and their schedules. */
export function conditionsOn(traces) {
  const config = parseCampaign({ traces, proposers: [{ offline: true }], verify: { finalists: 0 } }, '.');
  const { setup, schedules } = readInputs(config, () => undefined);
  return { conditions: setup.conditions, schedules };
}
