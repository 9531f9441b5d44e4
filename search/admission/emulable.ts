import { loadOf, type Setup } from '../../campaign/setup.ts';
import { requireEmulable } from '../../evaluation/backends/backend.ts';
import { backends } from '../../evaluation/backends/index.ts';
import { measurementOn } from '../../scenarios/measurement.ts';
import { verificationOn } from '../../scenarios/verification.ts';

/** Refuses a campaign whose search or verification asks a backend for more than it can emulate. */
export function requireEmulableCampaign({ config, conditions, heldOut }: Setup): void {
  const load = loadOf(config);
  requireEmulable(
    backends.virtual,
    conditions.map((condition) => measurementOn(condition, load)),
  );
  if (config.verify.finalists === 0) return;
  const verified = heldOut.length > 0 ? heldOut : conditions;
  for (const experimentOn of Object.values(verificationOn)) {
    requireEmulable(
      backends[config.verify.backend],
      verified.map((condition) => experimentOn(condition, load)),
    );
  }
}
