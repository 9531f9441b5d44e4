import { createHash } from 'node:crypto';
import type { Source, TargetName } from '../../campaign/source.ts';
import { type SourceTokens, spelling, tokensOf } from './tokens.ts';

/** A candidate's identity: SHA-256 in hex over its tokens, so comments and layout do not count. */
export function sourceHash(source: Source): string {
  return hashOfTokens(source.target, tokensOf(source));
}

export function hashOfTokens(target: TargetName, { code, header }: SourceTokens): string {
  const parts = [target, spelling(code), spelling(header)];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}
