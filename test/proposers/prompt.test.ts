import { expect, test } from '@jest/globals';
import { join } from 'node:path';
import { readPromptTemplate, renderPrompt } from '../../proposers/prompt.ts';
import { scratch } from '../support/scratch.ts';

const source = { target: 'bbr', code: 'int Gain = 2; // $& $1 {{source}}\n', header: 'struct Bbr { int Rate; };\n' };
const templateFile = (content) => join(scratch({ 'prompt.md': content }), 'prompt.md');

test('the prompt shows the three headings and both files, unchanged', () => {
  const prompt = renderPrompt(source);
  for (const heading of ['UPDATE FUNCTION', 'UPDATE VARIABLE', 'ADD MEMBER TO']) {
    expect(prompt).toContain(`\n${heading} \`name\`:\n`);
  }
  expect(prompt).toContain(`bbr.c:\n\`\`\`c\n${source.code}\`\`\``);
  expect(prompt).toContain(`bbr.h:\n\`\`\`c\n${source.header}\`\`\``);
});

test('nothing follows the source, so all the instructions can be cached', () => {
  expect(renderPrompt(source).endsWith(`${source.header}\`\`\`\n`)).toBe(true);
});

test('a fence in the source cannot close its listing', () => {
  expect(renderPrompt({ ...source, code: '/*\n```\n*/' }, '{{source}}')).toContain('````c\n/*\n```\n*/\n````');
});

test.each([
  ['UTF-8', 'Réduis {{source}}\nMerci'],
  ['a mark, CRLF and spaces', '\ufeffRéduis {{ source }}\r\nMerci'],
  ['UTF-16', Buffer.from('\ufeffRéduis {{source}}\nMerci', 'utf16le')],
])("a user's prompt in %s replaces the built-in one", (_form, content) => {
  expect(renderPrompt(source, readPromptTemplate(templateFile(content)))).toMatch(/^Réduis bbr\.c:\n.*```\nMerci$/s);
});

test('a prompt with no place for the source is refused', () => {
  expect(() => readPromptTemplate(templateFile('Improve {source}.'))).toThrow(/prompt\.md has no \{\{source\}\}/);
});
