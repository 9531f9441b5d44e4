import { readText } from '../campaign/decode-text.ts';
import type { Rejection, Source, TargetName } from '../campaign/source.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { type Binary, compile, type Compiled } from '../emulator/toolchain/compile.ts';
import { stockSource } from '../emulator/toolchain/msquic.ts';
import { applyReply, maxReplyBytes } from './apply.ts';
import { sourceHash } from './patch/hash.ts';

export type Checked = ({ status: 'ok'; binary: Binary } | Rejection) & { sourceHash: string | null };

export function readReply(path: string): string {
  return readText(path, 'reply', maxReplyBytes);
}

/** Builds candidates outside a campaign, each different source once. */
export class CandidateBuilder {
  private readonly builds = new Map<string, Promise<Compiled>>();

  constructor(
    private readonly notify: Notify,
    private readonly target: TargetName = 'bbr',
  ) {}

  async control(name: 'stock' | 'cubic'): Promise<Checked> {
    const source = await stockSource(name === 'stock' ? this.target : name, this.notify);
    return this.build(source, sourceHash(source));
  }

  /** Takes update blocks, a unified diff or a whole file, and applies it to stock. */
  async reply(text: string): Promise<Checked> {
    const applied = await applyReply(await stockSource(this.target, this.notify), text);
    return applied.status === 'ok' ? this.build(applied.source, applied.sourceHash) : { ...applied, sourceHash: null };
  }

  private async build(source: Source, hash: string): Promise<Checked> {
    const build = this.builds.get(hash) ?? compile(source, this.notify);
    this.builds.set(hash, build);
    return { ...(await build), sourceHash: hash };
  }
}
