import { paper } from './paper.ts';
import { race } from './race.ts';
import type { Screener } from './screener.ts';

export const screeners: Record<'race' | 'paper', Screener> = { race, paper };
