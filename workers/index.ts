export type { ConditionBackend as Backend } from '../evaluation/backends/by-condition.ts';
export type { PatchChallenge } from '../evaluation/challenge/challenge-patches.ts';
export type { Counterexample } from '../evaluation/challenge/counterexample.ts';
export type { MetricComparison, PatchComparison, ScenarioComparison } from '../evaluation/compare/comparison.ts';
export {
  type ChallengeOptions,
  challengePatch,
  type CompareOptions,
  comparePatch,
  evaluatePatches,
  evaluateScenarios,
  type PatchOptions,
  type ScenarioOptions,
} from '../evaluation/evaluate-patches.ts';
export type { Patch } from '../evaluation/patch-outcomes.ts';
export type { PatchRow } from '../evaluation/patches.ts';
export type { FlowRow, ScenarioRow } from '../evaluation/scenario-rows.ts';
export type { WrittenScenario } from '../scenarios/file/schema.ts';
export { type Proposal, type ProposalRequest, type Proposer, ProposerFault } from '../proposers/proposer.ts';
export type { Services } from '../activities/services.ts';
export type { CampaignStatus, Ranked, Summary, Verification } from '../campaign/progress.ts';
export { parseCampaign, readCampaign } from '../campaign/read-campaign.ts';
export type { CampaignConfig, CampaignInput } from '../campaign/schema.ts';
export type { Source } from '../campaign/source.ts';
export { UserError } from '../campaign/user-error.ts';
export type { Choice } from '../candidates/choose.ts';
export { exportCandidate, type Exported } from '../evaluation/export/export.ts';
export * from '../statistics/index.ts';
export { openStore, type Store } from '../store/open.ts';
export { backends } from './backends.ts';
export { CampaignClient, type CampaignClientOptions } from './client.ts';
export { BuildPlugin, ccforgePlugins, EmulatePlugin, GeneratePlugin, SelectPlugin, VerifyPlugin } from './plugins.ts';
export { createServices, type ServiceOptions } from './services.ts';
export { openTemporal, type Temporal } from './temporal/connect.ts';
