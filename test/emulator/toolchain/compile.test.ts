import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { compile } from '../../../emulator/toolchain/compile.ts';
import { stockSource } from '../../../emulator/toolchain/msquic.ts';
import { requireTool } from '../../../emulator/toolchain/tools.ts';
import { scratch } from '../../support/scratch.ts';

test("a compiler that is killed halfway is the machine's fault, not the reply's", async () => {
  const stock = await stockSource('bbr', () => {});
  expect((await compile(stock, () => {})).status).toBe('ok');
  // The real gcc runs this in the place of its cc1, and pipes what it wrote to the real assembler.
  const folder = scratch({ cc1: "#!/bin/sh\nprintf 'movq %%rax, (\\n'\nsleep 0.2\nkill -KILL $$\n" });
  const wrapper = scratch({ gcc: `#!/bin/sh\nexec ${requireTool('gcc')} -B${folder}/ "$@"\n` });
  for (const path of [join(folder, 'cc1'), join(wrapper, 'gcc')]) chmodSync(path, 0o755);
  const { PATH } = process.env;
  process.env.PATH = `${wrapper}:${PATH}`;
  try {
    await expect(compile(stock, () => {})).rejects.toThrow(/not in the source.*Error: .*Killed/s);
  } finally {
    process.env.PATH = PATH;
  }
});
