import { stockSource } from '../../emulator/toolchain/msquic.ts';
import { notify } from '../support/links.ts';

/** An edit that puts `text` at the end of a function. */
export const atEndOf = (name, text) => [new RegExp(`(^\\w*${name}\\([^;]*?\\n\\{[^]*?)(\\n\\})`, 'm'), `$1\n${text}$2`];
export const member = (text) => [/\n\} QUIC_CONGESTION_CONTROL_(BBR|CUBIC);/, `\n${text}$&`];
export const definition = (text) => [/\n_IRQL_requires_max_[^;]*?\{/, `\n${text}\n$&`];

/** MsQuic's controller with each edit's first match replaced, in the file that has it. */
export async function patched(edits, target = 'bbr') {
  const source = await stockSource(target, notify);
  for (const [old, text] of edits) {
    const part = ['code', 'header'].find((each) => source[each].replace(old, text) !== source[each]);
    if (!part) throw new Error(`The controller has no ${old}.`);
    source[part] = source[part].replace(old, text);
  }
  return source;
}
