import type { Worth } from '../../campaign/progress.ts';
import { isProposer, originName } from '../../campaign/origin.ts';
import { proseOf } from '../../candidates/reply/idea.ts';
import { type ProposerConfig, traitsOf } from '../../proposers/kinds.ts';
import { strippingConditions } from '../../campaign/strategy.ts';
import { type Ancestor, lineageOf } from '../../store/lineage.ts';
import { conversationBehind } from '../conversation.ts';
import { type Credit, creditOf } from '../credit.ts';
import { explanationOf } from '../explanation.ts';
import { fixed, signed } from '../figures.ts';
import { type Content, markup } from '../page/markup.ts';
import {
  candidateId,
  code,
  type Column,
  folded,
  note,
  paragraph,
  type Section,
  table,
  verbatim,
} from '../page/parts.ts';
import type { Study } from '../study.ts';
import { clipped, countOf, listed, shortId } from '../wording.ts';

const maxDiffCharacters = 100_000;
const maxReplyCharacters = 50_000;
const maxExplainedParents = 10;

function diffLine(line: string): Content {
  if (/^(diff --git|--- a\/|\+\+\+ b\/)/.test(line)) return line.startsWith('+') && markup`<b>${line.slice(6)}</b>`;
  if (line.startsWith('@@')) return markup`<i>${line}</i>`;
  if (line.startsWith('+')) return markup`<ins>${line}</ins>`;
  return line.startsWith('-') ? markup`<del>${line}</del>` : `${line}\n`;
}

function diffOf(patch: string): Content {
  const count = (mark: RegExp): number => patch.match(mark)?.length ?? 0;
  const size = `${countOf(count(/^\+(?!\+\+ b\/)/gm), 'line')} added, ${countOf(count(/^-(?!-- a\/)/gm), 'line')} removed`;
  return [
    markup`<h3>The diff against stock: ${size}</h3>`,
    verbatim(clipped(patch, maxDiffCharacters).trimEnd().split(/\r?\n/).map(diffLine)),
    patch.length > maxDiffCharacters && note('The diff is cut short here. The exported patch is whole.'),
  ];
}

const worthColumns: Column<Worth>[] = [
  { head: 'In stock at', kind: 'name', cell: ({ file, line }) => `${file}:${line}` },
  { head: 'Worth', cell: ({ worth }) => (worth === null ? 'needed' : signed(worth)) },
  { head: 'Standard error', cell: ({ error }) => fixed(error, 3) },
  { head: 'Edit', kind: 'name', cell: (edit) => code(edit.code) },
];

const neededByColumn: Column<Worth> = {
  head: 'Needed by',
  kind: 'prose',
  cell: ({ neededBy }) => neededBy && clipped(neededBy, 300),
};

function whyQuoted({ author, edit }: Credit, name: string, worths: Worth[] | null): Content {
  const source = markup`${candidateId(author.id)}, ${author.origin === 'start' ? 'a patch of search.start' : `from ${name} in round ${author.round}`}`;
  if (!edit) return paragraph('This is ', source, ', the step that gained most in its line of parents.');
  const isTop = !worths?.some(({ worth }) => worth !== null && worth > edit.worth!);
  return paragraph(
    isTop ? 'The edit that is worth most' : "ccforge's polish made the edit that is worth most. The best of the others",
    ` (${signed(edit.worth)}, at `,
    code(`${edit.file}:${edit.line}`),
    ') came with ',
    source,
    '.',
  );
}

export async function patchSection({ db, campaign, status }: Study): Promise<Section | null> {
  const leader = status.best ?? status.ranking[0];
  const line = leader ? await lineageOf(db, campaign.name, leader.id) : [];
  const [best] = line;
  if (!best) return null;
  const names = status.proposers.map(({ name }) => name);
  const nameOf = (ancestor: Ancestor): string => clipped(originName(names, ancestor.origin), 60);
  const written = line.filter(({ origin }) => isProposer(origin) || origin === 'start');
  const latest = written[0]!;
  const proposerOf = ({ origin }: Ancestor): ProposerConfig | undefined =>
    isProposer(origin) ? campaign.config.proposers[origin] : undefined;
  const credit = await creditOf(db, campaign, line);
  const [proposer, author] = [proposerOf(latest), proposerOf(credit.author)];
  const derivedBy = [...new Set(line.slice(0, line.indexOf(latest)).reverse().map(nameOf))];
  const worths = best.worths;
  const someNeeded = worths?.some(({ neededBy }) => neededBy);
  const columns: Column<Ancestor>[] = [
    { head: 'Round', cell: ({ round }) => round },
    { head: 'Candidate', kind: 'name', cell: ({ id }) => candidateId(id) },
    { head: 'Made from', kind: 'name', cell: (each) => (each === line.at(-1) ? 'stock' : candidateId(each.parent)) },
    { head: 'Proposer', kind: 'name', cell: nameOf },
    { head: 'Confirmed utility', cell: ({ confirmed }) => signed(confirmed) },
  ];
  const conversationOf = ({ id, round, slot }: Ancestor): Promise<Content> =>
    conversationBehind(db, { campaign: campaign.name, round, slot }, ['The conversation that gave ', candidateId(id)]);
  const others = written
    .filter(({ id }) => id !== credit.author.id)
    .slice(0, maxExplainedParents)
    .reverse();
  const body = [
    !status.best && paragraph('This patch breaks a requirement, and so has not won.'),
    paragraph(
      code(best.id),
      ` came in round ${best.round}`,
      derivedBy.length > 0 && `, by ${listed(derivedBy)},${proposer ? ' from a reply' : ''}`,
      proposer ? ` from ${nameOf(latest)} (${traitsOf(proposer).description}). ` : ' from a patch of search.start. ',
      code(`ccforge export ${campaign.name} ${shortId(best.id)}`),
      ' prints it for ',
      code('git apply'),
      " in MsQuic's root.",
    ),
    markup`<h3>${author ? traitsOf(author).explanationTitle : "The starting patch's own explanation"}</h3>`,
    (line.length > 1 || credit.edit) && whyQuoted(credit, nameOf(credit.author), worths),
    explanationOf(credit.author.text),
    proseOf(credit.author.text).length > 0 &&
      note('Nothing has checked these words against the code.', line.length > 1 && ' They cover that one step only.'),
    folded('The whole reply', verbatim(clipped(credit.author.text, maxReplyCharacters))),
    await conversationOf(credit.author),
    diffOf(best.patch),
    worths && [
      table(
        'What each edit is worth',
        someNeeded ? worthColumns.toSpliced(-1, 0, neededByColumn) : worthColumns,
        worths,
      ),
      note(
        'The utility that the patch loses without that edit, and without those that use a name which it declares, on up ',
        `to ${strippingConditions} of the search's conditions. “Needed” means that the rest does not build or run. `,
        'The worths do not add up.',
        someNeeded &&
          ' An edit that is worth little was kept where the requirement under “Needed by” looks broken without it.',
      ),
    ],
    table('Its line of parents', columns, line.toReversed()),
    others.map(({ id, round, text }) => folded([`What round ${round} said of `, candidateId(id)], explanationOf(text))),
    await Promise.all(others.map(conversationOf)),
  ];
  return { id: 'patch', title: status.best ? 'The patch' : 'The nearest patch', body };
}
