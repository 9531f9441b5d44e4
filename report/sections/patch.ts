import type { ProposerConfig } from '../../campaign/schema.ts';
import { type Ancestor, lineageOf } from '../../store/lineage.ts';
import { explanationOf } from '../explanation.ts';
import { signed } from '../figures.ts';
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
import { clipped, countOf, proposerKind, shortId } from '../wording.ts';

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

function explanationTitle(proposer: ProposerConfig): string {
  if ('model' in proposer) return "The model's own explanation";
  if ('offline' in proposer) return "The offline mutator's list of edits";
  return 'replies' in proposer ? "The saved reply's own explanation" : "The proposer's own explanation";
}

export async function patchSection({ db, campaign, status }: Study): Promise<Section | null> {
  const line = status.best ? await lineageOf(db, campaign.name, status.best.id) : [];
  const [best, ...parents] = line;
  if (!best) return null;
  const proposer = campaign.config.proposers[best.proposer]!;
  const nameOf = (ancestor: Ancestor): string => clipped(status.proposers[ancestor.proposer]?.name ?? '', 60);
  const columns: Column<Ancestor>[] = [
    { head: 'Round', cell: ({ round }) => round },
    { head: 'Candidate', kind: 'name', cell: ({ id }) => candidateId(id) },
    { head: 'Made from', kind: 'name', cell: (each) => (each === line.at(-1) ? 'stock' : candidateId(each.parent)) },
    { head: 'Proposer', kind: 'name', cell: nameOf },
    { head: 'Confirmed utility', cell: ({ confirmed }) => signed(confirmed) },
  ];
  const body = [
    paragraph(
      code(best.id),
      ` came in round ${best.round} from ${nameOf(best)} (${proposerKind(proposer)}). `,
      code(`ccforge export ${campaign.name} ${shortId(best.id)}`),
      ' prints it for ',
      code('git apply'),
      " in MsQuic's root.",
    ),
    markup`<h3>${explanationTitle(proposer)}</h3>`,
    explanationOf(best.text),
    note('Nothing has checked these words against the code.', parents.length > 0 && ' They cover the last step only.'),
    folded('The whole reply', verbatim(clipped(best.text, maxReplyCharacters))),
    diffOf(best.patch),
    table('Its line of parents', columns, line.toReversed()),
    parents
      .slice(0, maxExplainedParents)
      .reverse()
      .map(({ id, round, text }) => folded([`What round ${round} said of `, candidateId(id)], explanationOf(text))),
  ];
  return { id: 'patch', title: 'The patch', body };
}
