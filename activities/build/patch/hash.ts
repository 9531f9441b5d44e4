import { createHash } from 'node:crypto';
import type { Source } from '../../../campaign/source.ts';
import { codeTokens, spelling } from './tokens.ts';

/** A candidate's identity: SHA-256 in hex over its tokens, so comments and layout do not count. */
export function sourceHash({ target, code, header }: Source): string {
  const parts = [target, spelling(codeTokens(code)), spelling(codeTokens(header))];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}
