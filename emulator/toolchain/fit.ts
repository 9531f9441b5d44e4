import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { cached, type Notify } from './cache.ts';
import { namedCheckout, UnfitCheckout } from './checkout.ts';
import { emulatorSource, type Toolchain, toolchain } from './identity.ts';
import { make, prepareBuild } from './make.ts';
import { runTool } from './tools.ts';

function filesIn(folder: string, names: RegExp): [path: string, text: string][] {
  const paths = readdirSync(folder).flatMap((name) => (names.test(name) ? join(folder, name) : []));
  return paths.map((path) => [path, readFileSync(path, 'utf8')]);
}

const namesIn = (files: [string, string][], pattern: RegExp): Set<string> =>
  new Set(files.flatMap(([, text]) => text.match(pattern) ?? []));

// MsQuic starts a line with the name of each function that it declares or defines, and never with a call.
const defined = /^CxPlat\w+(?=\()/gm;
const called = /(?<=[^\w\n])CxPlat\w+(?=\()/g;

/** What the core calls of MsQuic's sockets and threads, and the virtual platform lacks. The linker would say it late. */
async function missingFunctions(folder: string): Promise<string[]> {
  const replaced = namesIn(
    filesIn(join(folder, 'msquic/src/platform'), /^(datapath_\w+|platform_worker)\.c$/),
    defined,
  );
  const provided = namesIn(filesIn(join(emulatorSource, 'virtual'), /\.c$/), /\w+/g);
  const lackedBy = (text: string): string[] =>
    (text.match(called) ?? []).filter((name) => replaced.has(name) && !provided.has(name));
  const defines = readFileSync(join(folder, 'candidate/defines'), 'utf8').trim().split(/\s+/);
  const missing = new Set<string>();
  for (const [path, text] of filesIn(join(folder, 'core'), /\.c$/)) {
    const suspects = lackedBy(text);
    if (suspects.length === 0) continue;
    // A call that is only for Windows, or in an assertion, is no obstacle.
    const compiled = lackedBy(await runTool('gcc', [...defines, '-Iown', '-Imsquic/src/inc', '-E', path], folder));
    for (const name of suspects) if (compiled.includes(name)) missing.add(name);
  }
  return [...missing];
}

/** The toolchain, once it is known that the emulator fits the checkout. Nothing slow is built before that. */
export async function fitToolchain(notify: Notify): Promise<Toolchain> {
  const tools = await toolchain(notify);
  if (namedCheckout() === undefined) return tools;
  await cached(`fit-${tools.buildId}`, async (folder) => {
    await prepareBuild(folder, { msquic: tools.msquic });
    const missing = await missingFunctions(folder);
    if (missing.length > 0) {
      throw new UnfitCheckout(tools.msquic, `its core calls ${missing.join(', ')}, which the emulator does not have.`);
    }
    await make(folder, ['fit']);
  });
  return tools;
}
