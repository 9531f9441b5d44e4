import type { Rejection, Source } from '../campaign/source.ts';
import { guardSource } from './patch/guard/guard.ts';
import { hashOfTokens } from './patch/hash.ts';
import { render } from './patch/outline.ts';
import { loadParser } from './patch/parser.ts';
import { supply } from './patch/supply.ts';
import { tokensOf } from './patch/tokens.ts';
import { readAndPatch } from './reply/read.ts';
import { Rejected } from './reply/rejected.ts';

/** Room for a quarter of a million tokens of reasoning. The answers themselves take 3 to 40 kB. */
export const maxReplyBytes = 1024 * 1024;

export interface Applied {
  status: 'ok';
  source: Source;
  sourceHash: string;
  /** What looks like an edit and was left out, such as a pull request's tests. Null if nothing was. */
  reason: string | null;
}

/** Applies update blocks, edits to lines or a whole file to `parent`. Any text gets a verdict. */
export async function applyReply(parent: Source, text: string): Promise<Applied | Rejection> {
  const bytes = Buffer.byteLength(text);
  if (bytes > maxReplyBytes) {
    return { status: 'unparsed', reason: `The reply has ${bytes} bytes, and the limit is ${maxReplyBytes}.` };
  }
  await loadParser();
  try {
    const { files, isPlaced, leftOut } = readAndPatch(parent, text);
    const { code, header } = supply(files, isPlaced);
    const source = { target: parent.target, code: render(code), header: render(header) };
    const tokens = tokensOf(source);
    guardSource(source, tokens, parent);
    return { status: 'ok', source, sourceHash: hashOfTokens(source.target, tokens), reason: leftOut };
  } catch (error) {
    if (error instanceof Rejected) return { status: error.status, reason: error.message };
    throw error;
  }
}

/** For a campaign, which a reply that trips the reader would hold up for ever, since it would do so at every retry. */
export function applyOrReject(parent: Source, text: string): Promise<Applied | Rejection> {
  return applyReply(parent, text).catch((error: unknown): Rejection => {
    if (!(error instanceof RangeError || error instanceof TypeError)) throw error;
    return { status: 'unpatchable', reason: `ccforge's reader failed on it: ${error.message}` };
  });
}
