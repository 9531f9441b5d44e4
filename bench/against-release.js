// Usage: node bench/against-release.js CHECKOUT [ROUNDS]. The CPU time of `eval` on the paper's conditions, here and in
// a built checkout of an earlier version. The two take turns, so both meet the same host. It fails if their figures differ.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { execa } from 'execa';
import { syntheticTraces } from '../dist/traces/synthetic.js';
import { paperTraces } from './support/conditions.js';
import { timed } from './support/cpu.js';
import { benchFolder } from './support/folder.js';
