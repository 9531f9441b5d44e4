import { expect, test } from '@jest/globals';
import { applyReply } from '../../../candidates/apply.ts';
import { filePatch, toPatch } from '../../../candidates/patch/diff.ts';
import { sourceHash } from '../../../candidates/patch/hash.ts';
import { applied, members, toy, update, variable } from '../patch/toy-controller.ts';

const withCode = (source, from, to) => ({ ...source, code: source.code.replace(from, to) });
const gained = withCode(toy, 'kGain = 2', 'kGain = 5');
const edited = withCode(gained, 'Window = 10', 'Window = 20');
const patch = toPatch(toy, edited);
const [gainPatch, windowPatch] = [toPatch(toy, gained), toPatch(toy, withCode(toy, '= 10', '= 20'))];
const fenced = (language, text) => `\`\`\`${language}\n${text.trimEnd()}\n\`\`\`\n\n`;
const search = (old, fresh) => `<<<<<<< SEARCH\n${old}\n=======\n${fresh}\n>>>>>>> REPLACE\n`;
const envelope = (body) => `*** Begin Patch\n*** Update File: src/core/bbr.c\n${body}\n*** End Patch\n`;
const gainLines = '-const uint32_t kGain = 2; // doubles\n+const uint32_t kGain = 5;';
const windowLines = '-    Toy->Window = 10;\n+    Toy->Window = 20;';
const gainBlock = variable('kGain', 'const uint32_t kGain = 5;');
const initialize = (value) => `void BbrCongestionControlInitialize(_In_ TOY* Toy)\n{\n    Toy->Window = ${value};\n}`;
const windowBlock = update('BbrCongestionControlInitialize', initialize(20));
const pairs = [
  { old_string: 'kGain = 2', new_string: 'kGain = 5' },
  { old_string: 'Window = 10', new_string: 'Window = 20' },
];
const jsonLines = (...values) => values.map((value) => JSON.stringify(value)).join('\n');
const draft = withCode(gained, '= 10', '= 15');
const commits = [toPatch(toy, draft), toPatch(draft, edited)];
const logged = (diff) => `commit ${'a'.repeat(40)}\nAuthor: tester\n\n    Tune\n\n    - Toy->Rate = 3;\n\n${diff}\n`;
const mailed = (diff) =>
  `From ${'a'.repeat(40)} Mon Sep 17 00:00:00 2001\nFrom: tester\nSubject: [PATCH] Tune\n\n- one\n---\n bbr.c | 2 +-\n\n${diff}-- \n2.43.0\n\n`;

test.each(
  Object.entries({
    'a series of mails': commits.map(mailed).join(''),
    'a series of mails given twice': [...commits, ...commits].map(mailed).join(''),
    'a commit that is reverted and made again': [patch, toPatch(edited, toy), patch].map(mailed).join(''),
    'git log -p': commits.toReversed().map(logged).join(''),
    'git log -p --reverse': commits.map(logged).join(''),
    'diffs that build on each other': commits.join(''),
    'a diff given twice': `${patch}\nAgain:\n${patch}`,
    'a diff and a summary with no context': `${patch}\nIn short:\n${fenced('diff', windowLines)}`,
    'changes that lie apart, with nothing between': fenced('diff', `${gainLines}\n${windowLines}`),
    'changes that lie apart, with an empty line between': fenced('diff', `${gainLines}\n\n${windowLines}`),
    'changes that lie apart, with dots between': fenced('diff', `${gainLines}\n ...\n${windowLines}`),
    'changes with no fence': `First:\n\n${gainLines}\n\nThen the window:\n\n${windowLines}\n`,
    'changes in a fence of C': fenced('c', gainLines) + fenced('', windowLines),
    'file headers and no hunk header': `--- a/src/core/bbr.c\n+++ b/src/core/bbr.c\n${gainLines}\n@@\n${windowLines}\n`,
    'context without its empty lines and comments': `@@\n #define STEPS 4\n-const uint32_t kGain = 2;\n+const uint32_t kGain = 5;\n${windowPatch}`,
    'a diff under a heading': `${gainBlock}UPDATE FUNCTION \`BbrCongestionControlInitialize\`:\n${fenced('diff', windowLines)}`,
    'a diff and a constant with a heading': windowPatch + gainBlock,
    'a diff and a function with no heading': `${gainPatch}\nThe other part:\n${fenced('c', initialize(20))}`,
    'a constant that the prose asks for': `${windowBlock}Finally, raise the gain:\n${fenced('c', 'const uint32_t kGain = 5;')}`,
    'blocks that a diff sums up': gainBlock + windowBlock + fenced('diff', patch),
    'a block that a later edit corrects':
      gainBlock + update('BbrCongestionControlInitialize', initialize(15)) + search('= 15;', '= 20;'),
    'a whole file and a further diff': fenced('c', gained.code) + windowPatch,
    'a list of gains in the colours of a diff': gainBlock + windowBlock + fenced('diff', '+ faster start\n- more loss'),
    'a list that quotes code': `${gainBlock + windowBlock}These stay:\n- return Toy->Rate;\n`,
    'apply_patch in a shell': fenced(
      'bash',
      `apply_patch <<'EOF'\n${envelope(`@@\n${gainLines}\n@@ void\n@@ {\n${windowLines}`)}EOF`,
    ),
    'replacements that build on each other':
      search('kGain = 2', 'kGain = 5') + search('= 10', '= 15') + search('= 15', '= 20'),
    'a replacement with dots on both sides': search(
      'const uint32_t kGain = 2;\n...\nToy->Window = 10;',
      'const uint32_t kGain = 5;\n...\nToy->Window = 20;',
    ),
    "Roo Code's line numbers": `<apply_diff>\n<path>bbr.c</path>\n<diff>${search(':start_line:8\n-------\nconst uint32_t kGain = 2;', 'const uint32_t kGain = 5;')}</diff>\n</apply_diff>\n${windowBlock}`,
    'calls of a tool in tags': pairs
      .map((pair) => `<old_str>${pair.old_string}</old_str>\n<new_str>${pair.new_string}</new_str>\n`)
      .join(''),
    'several edits in one call': JSON.stringify({ file_path: '/src/core/bbr.c', edits: pairs }),
    'arguments inside a string': JSON.stringify({
      tool_calls: pairs.map((pair) => ({ function: { arguments: JSON.stringify(pair) } })),
    }),
    'a command in JSON': JSON.stringify({ command: ['apply_patch', envelope(`@@\n${gainLines}\n@@\n${windowLines}`)] }),
    'a string of JSON without its quotes': JSON.stringify(patch).slice(1, -1),
    'lines in a list of JSON': JSON.stringify({ patch: patch.split('\n') }),
    'files by name in JSON': JSON.stringify({ 'bbr.c': edited.code, 'bbr.h': toy.header }),
    'blocks as JSON': JSON.stringify([
      { type: 'update_variable', name: 'kGain', code: 'const uint32_t kGain = 5;' },
      { type: 'update_function', name: 'BbrCongestionControlInitialize', code: initialize(20) },
    ]),
    "Ollama's stream": jsonLines(...patch.match(/[^]{1,7}/g).map((response) => ({ response, done: false }))),
    'a diff with indented prose after it': `${patch}\n  That should help a lot.\n`,
    'a diff with its closing fence glued on': `\`\`\`diff\n${gainPatch}${windowPatch.trimEnd()}\`\`\`\nDone.`,
    'a diff after words that only sound like an offer': `${gainBlock}The floor is now optional:\n${windowPatch}`,
    'a block whose lines are all marked as new': windowBlock + variable('kGain', '+const uint32_t kGain = 5;'),
    'JSON with a comma too many': `{"result": ${JSON.stringify(patch)},\n}`,
    'a string of JSON': JSON.stringify(patch),
    'JSON in a fence, after prose': `Here:\n${fenced('json', JSON.stringify({ why: 'It helps.', patch }))}Done.`,
    'a file in JSON': JSON.stringify({ path: 'src/core/bbr.c', content: edited.code }),
    'a stream of events': jsonLines(
      { type: 'user', message: { content: variable('STEPS', '#define STEPS 9') } },
      { type: 'item.completed', item: { type: 'reasoning', text: variable('STEPS', '#define STEPS 8') } },
      { type: 'assistant', message: { content: [{ type: 'text', text: patch }] } },
      { type: 'result', result: patch },
    ),
    'a stream of scraps': jsonLines(
      ...patch.match(/[^]{1,7}/g).map((content) => ({ choices: [{ delta: { content } }] })),
    ),
  }),
)('reads %s', async (_, reply) => {
  expect(await applied(reply)).toMatchObject({ sourceHash: sourceHash(edited), reason: null });
});

test.each([
  ['a chunk by its anchor', envelope('@@ ToyGetRate(\n {\n+    Toy->Rate++;')],
  ["a hunk by its header's function", '@@ -1,1 +1,2 @@ ToyGetRate(_In_ TOY* Toy)\n {\n+    Toy->Rate++;\n'],
  ['a hunk by the lines above its gap', fenced('diff', ' ToyGetRate(_In_ TOY* Toy)\n ...\n {\n+    Toy->Rate++;')],
  ['a hunk by its heading', `UPDATE FUNCTION \`ToyGetRate\`:\n${fenced('diff', ' {\n+    Toy->Rate++;')}`],
])('places %s', async (_, reply) => {
  expect((await applied(reply)).sourceHash).toBe(sourceHash(withCode(toy, 'return Toy->Rate', 'Toy->Rate++; $&')));
});

test('the same line can be added in two places, one of them between comments', async () => {
  const parent = withCode(toy, '    return Toy->Rate;', '    // One.\n    // Two.\n$&');
  const reply = '@@\n+    Toy->Low++;\n     return Window;\n@@\n     // One.\n+    Toy->Low++;\n     // Two.\n';
  expect((await applied(reply, parent)).source.code.match(/Low\+\+/g)).toHaveLength(2);
});

test('replaces everywhere only if the call says so', async () => {
  const call = { old_string: 'kSteps', new_string: 'kCycle' };
  expect((await applyReply(toy, JSON.stringify(call))).reason).toMatch(/several places of bbr.c, 2 in all/);
  const { source } = await applied(JSON.stringify({ ...call, replace_all: true }));
  expect(source.code).toBe(toy.code.replaceAll('kSteps', 'kCycle'));
});

const newTest =
  'diff --git a/src/test/a.cpp b/src/test/a.cpp\nnew file mode 100644\n--- /dev/null\n+++ b/src/test/a.cpp\n@@ -0,0 +1 @@\n+int a;\n';

test.each([
  [
    'a document that holds fences',
    filePatch('docs/BBR.md', '```c\na\n```\n', '```c\nUPDATE FUNCTION `B`:\n```\n') + patch,
    'docs/BBR.md',
  ],
  ['a new test', newTest + patch, 'src/test/a.cpp'],
  [
    'a picture',
    `diff --git a/docs/a.png b/docs/a.png\nindex 1..2 100644\nBinary files a/docs/a.png and b/docs/a.png differ\n${patch}`,
    'a.png',
  ],
  ['generated logging', patch + filePatch('src/generated/linux/bbr.c.clog.h', 'a\n', 'b\n'), 'bbr.c.clog.h'],
  [
    "a test with one of the controller's lines",
    `${patch}\nsrc/core/unittest/BbrTest.cpp\n${search('#define STEPS 4', '')}`,
    'BbrTest.cpp',
  ],
  ['a file that apply_patch adds', patch + envelope('').replace(/Update.*\n/, 'Add File: NOTES.md\n+Why.'), 'NOTES.md'],
  ['an alternative', `${patch}\nAlternatively:\n${search('STEPS 4', 'STEPS 5')}`, 'STEPS 4'],
  [
    'a sketch',
    `Idea 1: more steps.\n${fenced('c', '#define STEPS 5')}I pick the gain.\n\n${gainBlock + windowBlock}`,
    'STEPS',
  ],
  ['advice on tuning', `${patch}\nIf loss is high, lower STEPS to 3.`, 'STEPS'],
  ['a draft', variable('kGain', 'const uint32_t kGain = 9;') + gainBlock + windowBlock, 'kGain'],
  ['a helper that nothing calls', patch + fenced('c', 'static int Half(int X) { return X / 2; }'), 'Half'],
])('leaves out %s, and names it', async (_, reply, name) => {
  expect(await applied(reply)).toMatchObject({ sourceHash: sourceHash(edited), reason: expect.stringContaining(name) });
});

test.each([
  ['tests alone', newTest, /changes neither bbr.c nor bbr.h.*a\.cpp/],
  ['the other controller', filePatch('src/core/cubic.c', 'a\n', 'b\n'), /--target cubic/],
  ['the other controller, by a label', `cubic.c\n${search('kGain = 2', 'kGain = 5')}`, /--target cubic/],
  ["the other controller's function", update('CubicReset', 'void CubicReset(void) {}'), /--target cubic/],
  [
    'code for another file',
    `${gainBlock}In \`send.c\`:\n${fenced('c', 'void Send(void) { Go(); }')}`,
    /changes `send.c`/,
  ],
  [
    'a constant with no heading',
    `${fenced('c', 'const uint32_t kGain = 5;')}${windowBlock}`,
    /`kGain` under no heading/,
  ],
  ['a member with no heading', `${gainBlock}Also add:\n${fenced('c', 'uint32_t Peak;')}`, /`Peak` under no heading/],
  [
    'a correction with no heading',
    `${windowBlock + gainBlock}Sorry, I meant:\n${fenced('c', initialize(30))}`,
    /two versions/,
  ],
  [
    'a statement for some function',
    `${gainBlock}Then add this to \`ToyGetRate\`:\n${fenced('c', 'Toy->Window = 10;')}`,
    /no whole definition/,
  ],
  ['a line to remove', `${gainBlock}Remove this line:\n${fenced('c', 'Window += kSteps[0];')}`, /no whole definition/],
  [
    'a chosen idea with no heading',
    `Idea 1 or 2? I pick 2.\nRaise the gain:\n${fenced('c', 'kGain = 5;')}${windowBlock}`,
    /under no heading/,
  ],
  ['a change in words', `${windowBlock}Finally, set \`kGain\` to 5.`, /`kGain` in words only/],
  ['a misspelt constant', windowBlock + variable('kStepss', 'const uint32_t kStepss = 5;'), /nearest is kSteps/],
  ['a block and a diff that disagree', windowBlock + windowPatch.replace('= 20', '= 30'), /in different ways/],
  ['a heading that removes', `${gainBlock}REMOVE FUNCTION \`ToyGetRate\`\n`, /Give it as a diff/],
  ['a command', gainBlock + fenced('sh', "sed -i 's/10/20/' bbr.c"), /runs none/],
  ['a diff of another kind', `${gainBlock}8c8\n< a\n---\n> b\n`, /unified diff/],
  ['a diff of words', '@@ -8 +8 @@\nconst uint32_t kGain = [-2-]{+5+};\n', /--word-diff/],
  [
    'dots amid removed lines',
    fenced('diff', '-    if (Window > Toy->High) {\n...\n-    }\n     Window += kSteps[0];'),
    /amid the lines/,
  ],
  ['a line that lost its sign', windowPatch.replace('+    Toy', 'Toy'), /no line `Toy->Window = 20;`/],
  [
    'context with a line missing',
    '@@\n     }\n-    return Window;\n+    return 1;\n',
    /`return Window;` does not follow `}`/,
  ],
  ['a reversed diff', toPatch(edited, toy), /reversed/],
  ['an addition with no place', fenced('diff', '+    Toy->Rate++;'), /Give it context/],
  ['a SEARCH block with no end', gainBlock + search('= 10', '= 20').replace(/>+ REPLACE/, ''), /no `>>>>>>> REPLACE`/],
  ['a SEARCH block with no start', gainBlock + search('= 10', '= 20').replace(/<+ SEARCH/, ''), /never starts/],
  [
    'a shortened replacement',
    search(toy.code.match(/ +if \(Window[^]*?\[0\];/)[0], '    // rest of the code unchanged'),
    /shortened/,
  ],
  ['a patch with no end', envelope(gainLines).replace('*** End Patch\n', ''), /End Patch/],
  [
    "a file's header with no hunk",
    `${patch}diff --git a/src/core/bbr.h b/src/core/bbr.h\n`,
    /cut off after the header/,
  ],
  ['JSON that stops', JSON.stringify({ result: patch }).slice(0, -20), /ends before its last bracket/],
  [
    'JSON that says it was cut',
    JSON.stringify({ choices: [{ text: gainBlock, finish_reason: 'length' }] }),
    /limit of length/,
  ],
  ['JSON with two answers', JSON.stringify({ choices: [{ text: gainBlock }, { text: windowBlock }] }), /2 answers/],
  ['an insertion by number', JSON.stringify({ command: 'insert', insert_line: 3, new_str: 'int a;' }), /line number/],
])('rejects %s, for what it is', async (name, reply, reason) => {
  const verdict = await applyReply(toy, reply);
  expect(verdict).toEqual({
    status: expect.stringMatching(/^unpa(rsed|tchable)$/),
    reason: expect.stringMatching(reason),
  });
  if (!/no hunk|was cut/.test(name)) expect(verdict.reason).not.toMatch(/cut off|another version/);
});

test('members may come as a block beside any edit', async () => {
  const { source } = await applied(members('TOY', 'uint32_t Peak;') + search('Toy->Window = 10', 'Toy->Peak = 10'));
  expect([source.header, source.code]).toEqual([
    expect.stringContaining('Peak;'),
    expect.stringContaining('Peak = 10'),
  ]);
});
