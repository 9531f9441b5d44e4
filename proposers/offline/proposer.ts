import { diffLines } from 'diff';
import type { Source } from '../../campaign/source.ts';
import { type Random, seededRandom } from '../../statistics/random.ts';
import { allItems, type Item, outlineSource } from '../../candidates/patch/outline.ts';
import { loadParser } from '../../candidates/patch/parser.ts';
import { withPlainNumbers } from '../../candidates/tidy/plain-numbers.ts';
import type { Proposer } from '../proposer.ts';
import { constantSites } from '../../candidates/variation/constant-sites.ts';
import { functionSites } from './function-sites.ts';
import { oneLine, pick, type Site } from '../../candidates/variation/mutation.ts';
import { numericMembers } from './scope.ts';

type PlacedSite = Site & { item: Item };
type Edit = PlacedSite & { replacement: string };

const firstLine = 'This reply came from the offline mutator, not from a model.';
const editCounts = [1, 2, 2, 3, 3];
// A parent's outline lives as long as it is in use, and so do its sites.
const sitesByCode = new WeakMap<object, { header: string; sites: PlacedSite[] }>();

/** Mutates constants and expressions by seed, so that a campaign runs with no model. */
export function offlineProposer(): Proposer {
  return {
    async propose({ parent, seed }) {
      await loadParser();
      const { code } = outlineSource(parent);
      if (sitesByCode.get(code)?.header !== parent.header) {
        sitesByCode.set(code, { header: parent.header, sites: findSites(parent) });
      }
      return { text: writeReply(parent, drawEdits(sitesByCode.get(code)!.sites, seededRandom('offline', seed))) };
    },
  };
}

function findSites(parent: Source): PlacedSite[] {
  const files = outlineSource(parent);
  const members = numericMembers(allItems(files));
  const sitesOf = (item: Item): Site[] => {
    if (item.kind === 'variable' || item.kind === 'macro') return constantSites(item, allItems(files));
    // A reset repeats what the initialiser does, and seldom runs.
    return item.kind === 'function' && !item.names[0]!.endsWith('Reset') ? functionSites(item, members) : [];
  };
  return files.code.items.flatMap((item) => sitesOf(item).map((site) => ({ ...site, item })));
}

function drawEdits(sites: PlacedSite[], random: Random): Edit[] {
  const edits: Edit[] = [];
  let free = sites;
  for (let left = pick(editCounts, random); left > 0 && free.length > 0; left--) {
    let point = random() * free.reduce((total, { weight }) => total + weight, 0);
    const site = free.find(({ weight }) => (point -= weight) < 0) ?? free.at(-1)!;
    edits.push({ ...site, replacement: site.rewrite(random) });
    free = free.filter(({ item, start, end }) => item !== site.item || end <= site.start || start >= site.end);
  }
  return edits;
}

/** The lines that an item loses and gains, each on one line. */
function changesIn(item: Item, code: string): string[] {
  const changes = diffLines(`${item.text}\n`, `${code}\n`);
  return changes.flatMap(({ added, value }, index) =>
    added
      ? `- In ${item.names[0]}, \`${oneLine(changes[index - 1]?.value ?? '')}\` becomes \`${oneLine(value)}\`.`
      : [],
  );
}

function writeReply(parent: Source, edits: Edit[]): string {
  const updates = [...new Set(edits.map(({ item }) => item))].map((item) => {
    const mutated = edits
      .filter((edit) => edit.item === item)
      .sort((a, b) => b.start - a.start)
      .reduce((text, { start, end, replacement }) => text.slice(0, start) + replacement + text.slice(end), item.text);
    return { item, code: withPlainNumbers(mutated, item.text, parent) };
  });
  const changes = updates.flatMap(({ item, code }) => changesIn(item, code));
  const blocks = updates.map(
    ({ item, code }) =>
      `UPDATE ${item.kind === 'function' ? 'FUNCTION' : 'VARIABLE'} \`${item.names[0]}\`:\n\`\`\`c\n${code}\n\`\`\``,
  );
  return `${[firstLine, changes.join('\n') || 'It found nothing to change.', ...blocks].join('\n\n')}\n`;
}
