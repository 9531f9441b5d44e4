import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Source } from '../../campaign/source.ts';
import { filePatch, parts, toPatch } from './diff.ts';
import { callsMaths } from './standard-headers.ts';
import { codeTokens } from './tokens.ts';

/**
 * The one change outside the target's files that an exported patch may hold. It is not made on `core`, whose
 * libraries a static build tries to pack into its archive.
 */
export const mathsLink = {
  path: 'src/inc/CMakeLists.txt',
  lines: ['if(NOT WIN32)', '    target_link_libraries(base_link INTERFACE m)', 'endif()'],
};

/** People read an exported patch, so its shortest diff is worth some seconds. */
const maxExportedEdits = 10_000;

/** A patch after which all of MsQuic builds and links. */
export async function exportPatch(stock: Source, source: Source, msquicFolder: string): Promise<string> {
  const patch = toPatch(stock, source, maxExportedEdits);
  if (patch === '' || !parts.some((part) => callsMaths(codeTokens(source[part])))) return patch;
  const before = await readFile(join(msquicFolder, mathsLink.path), 'utf8');
  const link = `${mathsLink.lines.join('\n')}\n`;
  if (before.includes(link)) return patch;
  return patch + filePatch(mathsLink.path, before, `${before}\n${link}`);
}
