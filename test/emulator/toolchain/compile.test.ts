import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { execaSync } from 'execa';
import { compile } from '../../../emulator/toolchain/compile.ts';
import { stockSource } from '../../../emulator/toolchain/msquic.ts';
import { requireTool } from '../../../emulator/toolchain/tools.ts';
import { scratch } from '../../support/scratch.ts';

async function compileWith(gccFlag, source) {
  const wrapper = scratch({ gcc: `#!/bin/sh\nexec ${requireTool('gcc')} ${gccFlag} "$@"\n` });
  chmodSync(join(wrapper, 'gcc'), 0o755);
  const { PATH } = process.env;
  process.env.PATH = `${wrapper}:${PATH}`;
  return compile(source, () => {}).finally(() => (process.env.PATH = PATH));
}

test("a compiler that is killed halfway is the machine's fault, not the reply's", async () => {
  const stock = await stockSource('bbr', () => {});
  expect((await compile(stock, () => {})).status).toBe('ok');
  // The real gcc runs this in the place of its cc1, and pipes what it wrote to the real assembler.
  const folder = scratch({ cc1: "#!/bin/sh\nprintf 'movq %%rax, (\\n'\nsleep 0.2\nkill -KILL $$\n" });
  chmodSync(join(folder, 'cc1'), 0o755);
  await expect(compileWith(`-B${folder}/`, stock)).rejects.toThrow(/not in the source.*Error: .*Killed/s);
});

const knowsSframe = !execaSync('as', ['--gsframe', '-o', '/dev/null', '/dev/null'], { reject: false }).failed;

(knowsSframe ? test : test.skip)('stock builds where the assembler adds an .sframe section', async () => {
  expect((await compileWith('-Wa,--gsframe', await stockSource('bbr', () => {}))).status).toBe('ok');
});
