import { defineQuery, defineSignal } from '@temporalio/workflow';
import type { Summary } from '../campaign/progress.ts';

export const pauseSignal = defineSignal('pause');
export const resumeSignal = defineSignal('resume');
/** Null until the campaign has first read the store. */
export const statusQuery = defineQuery<Summary | null>('status');
