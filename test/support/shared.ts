import { test } from '@jest/globals';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Reference traces and replies that are not part of the repository. */
export const sharedPath = (path = '') => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

export const testWithShared = existsSync(sharedPath()) ? test : test.skip;
