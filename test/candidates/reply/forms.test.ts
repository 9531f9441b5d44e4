import { expect, test } from '@jest/globals';
import { applied, block, change, getWindow, members, plainReply, update, variable } from '../patch/toy-controller.ts';

const headed = (member, constant, fn) =>
  block(member, change.member) + block(constant, change.constant) + block(fn, change.function);
const restyled = (style) => plainReply.replace(/^(UPDATE \w+|ADD MEMBER TO) `(\w+)`:/gm, style);
const start = members('TOY', change.member) + variable('kGain', change.constant);
const draft = variable('kSteps', 'const uint32_t kSteps[STEPS] = { 9, 9, 9, 9 };');
const fenced = (code) => `\`\`\`c\n${code}\n\`\`\`\n\n`;
const bare = (reply) => reply.replaceAll('```c', '```');
const withProse = plainReply.replaceAll(':\n```c', ':\n\nHere it is, in full.\n\n```c');

const forms = {
  'bold headings': restyled('**$1 `$2`:**'),
  'bold keywords': restyled('**$1** `$2`'),
  'bold names': restyled('$1 **$2**:'),
  'italic headings': restyled('_$1 `$2`:_'),
  'numbered Markdown headings': restyled('#### 2) $1: $2'),
  'steps and emoji': restyled('## 🔧 Step 3: $1 `$2`'),
  'a heading in backticks': restyled('`$1 $2`:'),
  'curly quotes': restyled('$1 “$2”:'),
  'angle brackets': restyled('$1 `<$2>`:'),
  'angle brackets alone': restyled('$1 <$2>:'),
  'HTML headings': restyled('<h3>$1 <code>$2</code></h3>'),
  'a remark after the heading': restyled('$1 `$2` (the heart of it):'),
  'a sentence after the heading': restyled('$1 `$2` - this moves to a new rule; see above'),
  'a heading at the end of a sentence': restyled('Next, we $1 `$2`:'),
  'underlined headings': restyled('$1 `$2`\n----------'),
  'names on the next line': restyled('$1:\n`$2`'),
  'other verbs': headed(
    'Add new fields to the struct `TOY`:',
    'Modify constant `kGain`',
    'Replace function ToyGetWindow',
  ),
  'the noun last': headed('Add to `TOY`:', 'Update `kGain` constant:', 'Updated `ToyGetWindow` function:'),
  'underscores for spaces': headed('ADD_MEMBER_TO TOY', 'UPDATE_VARIABLE kGain', 'UPDATE_FUNCTION ToyGetWindow'),
  'declarations for names': headed(
    'ADD MEMBER `Peak` TO `struct TOY`:',
    'UPDATE VARIABLE `const uint32_t kGain`:',
    'UPDATE FUNCTION `uint32_t ToyGetWindow(TOY* Toy)`:',
  ),
  'headings with no name': headed('ADD MEMBER TO `TOY`:', 'UPDATE VARIABLE:', 'UPDATE FUNCTION:'),
  'the wrong kind of heading': headed(
    'ADD MEMBER TO `TOY`:',
    'UPDATE FUNCTION `kGain`',
    'UPDATE VARIABLE `ToyGetWindow`',
  ),
  'headings inside fences': plainReply.replace(/^(.*:)\n```c/gm, '```c\n$1'),
  'headings as comments': plainReply.replace(/^(.*:)\n```c/gm, '```c\n// $1'),
  'one fence around all the code': fenced(plainReply.replace(/```c?\n/g, '')),
  'tilde fences': plainReply.replaceAll('```', '~~~'),
  'longer fences': plainReply.replaceAll('```', '`````'),
  'other languages': plainReply.replaceAll('```c', '``` C++'),
  'a title on the fence': plainReply.replaceAll('```c', '```c title="bbr.c"'),
  'a fence on the line of the heading': plainReply.replaceAll(':\n```c', ': ```c'),
  'closing fences glued to code': plainReply.replaceAll('\n```\n', '```\n'),
  'no closing fences': plainReply.replaceAll('\n```\n', '\nThat should help a lot.\n'),
  'no last fence': plainReply.trimEnd().slice(0, -3),
  'no fences': `${plainReply.replace(/```c?\n/g, '')}It's done; enjoy!`,
  'text copied from a chat window': plainReply.replaceAll('```c', 'c\nCopy code').replaceAll('```', ''),
  'bare fences inside a bare fence': `\`\`\`\n${bare(withProse)}\`\`\``,
  'a longer fence around it all': `\`\`\`\`markdown\n${plainReply}\`\`\`\`\nAnything else?`,
  'a quotation': plainReply.replace(/^/gm, '> '),
  'deep indentation': plainReply.replace(/^/gm, '\t  '),
  'code in the heading': `${members('TOY', change.member)}UPDATE VARIABLE \`kGain\`: \`${change.constant}\`\n${update('ToyGetWindow', change.function)}`,
  'non-breaking and zero-width spaces': plainReply.replaceAll(' ', '\u00a0').replaceAll('Toy', 'T\u200boy'),
  'CRLF and a BOM': `\ufeff${plainReply.replaceAll('\n', '\r\n')}`,
  'CR alone': plainReply.replaceAll('\n', '\r'),
  'HTML entities': plainReply.replaceAll('>', '&gt;'),
  'thinking tags': `<thinking>\n${draft}</thinking>${plainReply}`,
  'reasoning tags around a reflection': `<reasoning>\n<reflection>No.</reflection>\n${draft}</reasoning>\n${plainReply}`,
  'only the closing tag': `${draft}Drop that.</think>\n${plainReply}`,
  'thinking between blocks': `${start}[THINK]\n${draft}[/THINK]\n${update('ToyGetWindow', change.function)}`,
  'a draft cut short inside reasoning': `<think>\n${draft.slice(0, -15)}\n</think>\n${plainReply}`,
  channels: `<|channel|>analysis<|message|>${draft}<|end|><|channel|>final<|message|>${plainReply}`,
  'an unclosed tag and a declared answer': `<think>\n${draft}## Final answer\n${plainReply}`,
  'answer tags': `${draft}<answer>\n${plainReply}</answer>`,
  'tags that are only mentioned': `I need no <think> tag.\n${plainReply}Nor a \`</think>\` one.`,
  'a corrected block': update('ToyGetWindow', getWindow('// ...\n    return 1;')) + plainReply,
  'a corrected member': members('TOY', 'uint8_t Peak;') + plainReply,
  'a summary that quotes in short': plainReply + update('ToyGetWindow', getWindow('// ... as above ...')),
  'a plan and a summary in words': `1. Update function \`ToyGetRate\` if need be.\n\n${plainReply}- UPDATE FUNCTION \`ToyGetWindow\`: peaks.\n- ADD MEMBER TO \`TOY\`: one.`,
  'a plan that reads like headings': `- Add member \`Peak\`\n- Update function \`ToyGetRate\`\n\nUpdate \`Window\`:\n${fenced('Window = 3;')}Add a field to track it:\n${fenced('int Peak;')}${plainReply}`,
  'a sentence like a heading before each block': plainReply.replaceAll(
    ':\n```c',
    ':\nUpdate `Peak` as it grows.\n```c',
  ),
  'a constant among the members':
    members('TOY', `${change.constant}\n${change.member}`) + update('ToyGetWindow', change.function),
  'a heading that needs no change': `UPDATE FUNCTION \`ToyGetRate\`:\nNo changes are needed.\n\n${plainReply}`,
  "an echo of the prompt's format": update('<Name Here>', 'Your code goes in this place.') + plainReply,
  'examples in real C': `Not this:\n${fenced('const uint32_t kGain = 9;')}${plainReply}So:\n${fenced('uint32_t Guess = 4;')}`,
  'an example between heading and block': plainReply.replaceAll(
    ':\n```c',
    ':\n```\npeak = 3 * window\n```\nIn C:\n```c',
  ),
  'before and after': `${start}UPDATE FUNCTION \`ToyGetWindow\`:\nBefore:\n${fenced(getWindow('return 1;'))}After:\n${fenced(change.function)}`,
  'an alternative afterwards': `${plainReply}Alternatively:\n${fenced(getWindow('return 1;'))}`,
  'a function that lost its heading': `${start}And the window:\n${fenced(change.function)}`,
  'two names in a heading':
    members('TOY', change.member) +
    block('UPDATE FUNCTIONS `kGain` and `ToyGetWindow`:', `${change.constant}\n${change.function}`),
  'two names and two fences':
    members('TOY', change.member) +
    block('UPDATE FUNCTION kGain, ToyGetWindow', change.constant) +
    fenced(change.function),
  'a whole typedef': plainReply.replace(
    change.member,
    'typedef struct TOY {\n uint32_t Window;\n uint32_t Peak;\n} TOY;',
  ),
  'a typedef with dots': plainReply.replace(
    change.member,
    'typedef struct TOY {\n ...\n // ... existing fields ...\n uint32_t Peak;\n} TOY;',
  ),
  'a struct under its own heading': plainReply
    .replace('ADD MEMBER TO', 'UPDATE STRUCT')
    .replace(change.member, 'struct TOY { uint32_t Peak; };'),
  'a member that exists': plainReply.replace(change.member, `uint64_t Rate;\n${change.member}`),
  'a value with no type': plainReply.replace(change.constant, 'kGain = 3;'),
  'no last semicolon': plainReply.replace('Peak;\n```', 'Peak // bytes\n```').replace('= 3;', '= 3'),
  'a semicolon after the function': plainReply.replace('Peak;\n}', 'Peak;\n};'),
  'a prototype for a function above': plainReply.replace(
    'uint32_t\nToyGet',
    'uint64_t ToyGetRate(TOY* Toy);\nuint32_t\nToyGet',
  ),
  'dots between definitions': plainReply.replace(
    'uint32_t\nToyGet',
    '// ... other functions unchanged ...\n...\nuint32_t\nToyGet',
  ),
  'comments that look like markup': plainReply.replace(
    '    return',
    '    // Update variable `Peak`\n    /*\n    Update function ToyGetRate\n    */\n    // ~~~~~~\n    // ```\n    return',
  ),
};

test.each(Object.entries(forms))('reads %s as the plain reply', async (_, reply) => {
  expect((await applied(reply)).sourceHash).toBe((await applied(plainReply)).sourceHash);
});

test('takes a helper from a fence of its own only if the update uses it', async () => {
  const helpers =
    'static uint32_t Half(uint32_t X) { return X / 2; }\nstatic uint32_t Third(uint32_t X) { return X / 3; }';
  const { source } = await applied(`First:\n${fenced(helpers)}${update('ToyGetWindow', getWindow('return Half(8);'))}`);
  expect(source.code).toContain('X / 2');
  expect(source.code).not.toContain('Third');
});

test('takes whole functions that have no heading at all', async () => {
  const { source } = await applied(`### ToyGetWindow\n${fenced(getWindow('return 77;'))}`);
  expect(source.code).toContain('return 77;');
});
