// A worker of your own runs these if its workflows file says `export * from 'ccforge/workflows'`.
export { batchWorkflow } from './batch.ts';
export { campaignWorkflow } from './campaign.ts';
export { measureWorkflow } from './measure.ts';
export { roundWorkflow } from './round.ts';
