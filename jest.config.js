import { filesAtOnce } from './test/support/lanes.js';

export default {
  roots: ['test'],
  testMatch: ['**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  globalSetup: './test/support/set-up.js',
  testTimeout: 180_000,
  setupFilesAfterEnv: ['./test/support/take-turns.js'],
  maxWorkers: filesAtOnce,
  testSequencer: './test/support/order.js',
};
