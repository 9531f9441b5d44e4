// A worker of your own runs these if its workflows file says `export * from 'ccforge/workflows'`.
export { ccforgeBatch } from './batch.ts';
export { ccforgeCampaign } from './campaign.ts';
export { ccforgeConversation } from './conversation.ts';
export { ccforgeMeasure } from './measure.ts';
export { pauseSignal, resumeSignal, statusQuery } from './messages.ts';
export { ccforgeRound } from './round.ts';
export { startCampaign } from './start.ts';
