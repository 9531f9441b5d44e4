// Given to `node --import`, it lists on standard error the packages that ccforge's own modules import.
import { writeSync } from 'node:fs';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) register(import.meta.url);

export function resolve(specifier, context, next) {
  const isOurs = context.parentURL?.includes('/dist/') && !context.parentURL.includes('/node_modules/');
  if (isOurs && !/^(\.|node:)/.test(specifier)) writeSync(2, `imports ${specifier}\n`);
  // That file loads its package as CommonJS, which this hook does not see.
  if (isOurs && specifier.endsWith('/kysely.js')) writeSync(2, 'imports kysely\n');
  return next(specifier, context);
}
