import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { globSync } from 'tinyglobby';
import { root } from './support/cli.js';
import { scratch } from './support/scratch.ts';

const proseOf = (path) => readFileSync(path, 'utf8').replace(/^ *(`{3,}).*\n[^]*?^ *\1 *$/gm, '');

/** As GitHub names them: in lower case, without punctuation, and numbered when they repeat. */
function anchorsOf(path) {
  const names = [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return names.map((name, index) => {
    const repeats = names.slice(0, index).filter((earlier) => earlier === name).length;
    return repeats ? `${name}-${repeats}` : name;
  });
}

function resolves(link, page) {
  const [file, anchor] = link.split('#');
  const path = file ? join(dirname(page), file) : page;
  return existsSync(path) && (anchor === undefined || anchorsOf(path).includes(anchor));
}

function brokenLinksOf(page) {
  const links = [...proseOf(page).matchAll(/\]\(([^)\s]+)/g)].map(([, link]) => link);
  return links.filter((link) => !/^[a-z]+:/.test(link) && !resolves(link, page));
}

test('a link to a missing file or heading counts as broken', () => {
  const page = join(scratch(), 'page.md');
  const links = '[a](#whats-new) [b](page.md#gone) [c](gone.md) [d](#comment) [e](https://example.org)';
  writeFileSync(page, `# What's \`new\`\n\n\`\`\`sh\n# comment\n\`\`\`\n\n${links}\n`);
  expect(brokenLinksOf(page)).toEqual(['page.md#gone', 'gone.md', '#comment']);
});

test('every relative link in the Markdown files leads to a file, and to a heading if it names one', () => {
  const pages = globSync('**/*.md', { cwd: root, ignore: ['**/node_modules', 'dist'] });
  expect(pages).toContain('docs/campaign.md');
  expect(pages.flatMap((page) => brokenLinksOf(join(root, page)).map((link) => `${page}: ${link}`))).toEqual([]);
});
