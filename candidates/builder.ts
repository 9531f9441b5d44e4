import { existsSync } from 'node:fs';
import { readText } from '../campaign/decode-text.ts';
import {
  type ControlName,
  type Rejection,
  type Source,
  type TargetName,
  targetNames,
  targets,
} from '../campaign/source.ts';
import { UserError } from '../campaign/user-error.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { type Binary, compile, type Compiled } from '../emulator/toolchain/compile.ts';
import { stockBinary } from '../emulator/toolchain/controls.ts';
import { stockSource } from '../emulator/toolchain/msquic.ts';
import { applyReply, maxReplyBytes } from './apply.ts';
import { sourceHash } from './patch/hash.ts';
import { repairedSource } from './repaired/source.ts';

export type Built = { status: 'ok'; source: Source; binary: Binary; sourceHash: string; reason?: string };
export type Checked = Built | (Rejection & { sourceHash: string | null });

/** It may hold a reply, a patch or a whole source, so a message calls it a file. */
export function readReply(path: string): string {
  return readText(path, 'file', maxReplyBytes);
}

/** For a name that could also have been a control's. */
export function readPatch(path: string): string {
  if (existsSync(path)) return readText(path, 'patch', maxReplyBytes);
  throw new UserError(`The patch ${path} does not exist. Name a file, or one of stock, cubic and repaired.`);
}

/** Builds candidates outside a campaign, each different source once. */
export class CandidateBuilder {
  private readonly builds = new Map<string, Promise<Compiled>>();

  constructor(
    private readonly notify: Notify,
    private readonly target: TargetName = 'bbr',
  ) {}

  async control(name: ControlName): Promise<Built> {
    if (name === 'repaired') return this.repaired();
    const target = name === 'stock' ? this.target : name;
    const source = await stockSource(target, this.notify);
    return { status: 'ok', source, binary: await stockBinary(target, this.notify), sourceHash: sourceHash(source) };
  }

  /** Applies a reply to stock and builds it. What it leaves out goes into a notice about `origin`. */
  async reply(text: string, origin = 'The reply'): Promise<Checked> {
    const checked = await this.verdict(text);
    if (checked.status === 'ok' && checked.reason) this.notify(`${origin}: ${checked.reason}`);
    return checked;
  }

  /** The same with no notice, for a caller that shows the reason itself. */
  async verdict(text: string): Promise<Checked> {
    const applied = await applyReply(await stockSource(this.target, this.notify), text);
    if (applied.status !== 'ok') return { ...(await this.withTargetAdvice(applied, text)), sourceHash: null };
    const built = await this.build(applied.source, applied.sourceHash);
    return built.status === 'ok' && applied.reason ? { ...built, reason: applied.reason } : built;
  }

  private async repaired(): Promise<Built> {
    const source = await repairedSource(await stockSource('bbr', this.notify));
    const built = await this.build(source, sourceHash(source));
    if (built.status === 'ok') return built;
    throw new UserError(`The control repaired does not build in this MsQuic: ${built.reason}`);
  }

  /** A reply need not name its file to be meant for another controller. */
  private async withTargetAdvice(rejection: Rejection, text: string): Promise<Rejection> {
    if (rejection.status !== 'unpatchable' || rejection.reason.includes('--target')) return rejection;
    for (const other of targetNames.filter((name) => name !== this.target)) {
      const applied = await applyReply(await stockSource(other, this.notify), text);
      if (applied.status !== 'ok' || applied.reason !== null) continue;
      return { ...rejection, reason: `${rejection.reason} It fits ${targets[other].code}: try --target ${other}.` };
    }
    return rejection;
  }

  private async build(source: Source, hash: string): Promise<Checked> {
    const build = this.builds.get(hash) ?? compile(source, this.notify);
    this.builds.set(hash, build);
    const built = await build;
    return built.status === 'ok' ? { ...built, source, sourceHash: hash } : { ...built, sourceHash: hash };
  }
}
