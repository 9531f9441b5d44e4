import { LRUCache } from 'lru-cache';
import type { Node } from 'web-tree-sitter';
import type { Finding } from '../../campaign/finding.ts';
import { type Source, targets } from '../../campaign/source.ts';
import { capture } from '../../emulator/toolchain/capture.ts';
import { requireTool } from '../../emulator/toolchain/tools.ts';
import { lineAt } from '../patch/added-lines.ts';
import { entryPoint, functionsIn } from '../patch/functions.ts';
import { blankAnnotations, declaredName, withTree } from '../patch/parser.ts';
import type { Change } from './change.ts';
import { type Path, type Write, WriteFinder } from './writes.ts';

interface Member {
  path: Path;
  line: number;
}

/** The plain members of the controller's state, within its own structs too, in their order. */
function membersOf({ header, target }: Source): Member[] {
  return withTree(blankAnnotations(header), (root) => {
    const bodies = new Map<string, Node>();
    for (const struct of root.descendantsOfType('struct_specifier')) {
      const body = struct.childForFieldName('body');
      const alias = struct.parent?.type === 'type_definition' ? struct.parent.childForFieldName('declarator') : null;
      for (const name of [struct.childForFieldName('name'), alias]) if (body && name) bodies.set(name.text, body);
    }
    const within = (body: Node | undefined, outer: Path): Member[] =>
      (body?.namedChildren ?? []).flatMap((field) => {
        if (field.type.startsWith('preproc_')) return within(field, outer);
        const type = field.type === 'field_declaration' && field.childForFieldName('type');
        if (!type) return [];
        const own = type.type === 'struct_specifier' ? type.childForFieldName('body') : null;
        const inner = own ?? bodies.get(type.text.replace(/^struct\s+/, ''));
        const declarators = field.childrenForFieldName('declarator');
        if (declarators.length === 0) return within(inner, outer);
        return declarators.flatMap((declarator) => {
          const name = declarator.descendantsOfType('field_identifier')[0] ?? declaredName(declarator);
          const path = [...outer, name.text];
          const isLeaf = !inner || declarator.text.includes('*');
          return isLeaf ? { path, line: lineAt(header, name.startIndex) } : within(inner, path);
        });
      });
    return within(bodies.get(`QUIC_CONGESTION_CONTROL_${target.toUpperCase()}`), []);
  });
}

/** Both files with their own macros expanded, since a macro may set a member too. */
async function expanded({ header, code }: Source): Promise<string> {
  const input = `${header}\n${code}`.replace(/^[ \t]*#[ \t]*(include|pragma|error|warning)\b.*/gm, '');
  const options = { cwd: '/', env: { PATH: process.env.PATH }, input };
  const { failed, stdout } = await capture(requireTool('gcc'), ['-E', '-P', '-w', '-nostdinc', '-'], options);
  return failed ? input : stdout;
}

/** The members that have a value in the controller's table of functions, which `Initialize` copies whole. */
function setInTable(root: Node, state: string): Set<string> {
  const pairs = root.descendantsOfType('initializer_pair').filter(({ firstChild }) => firstChild!.text === `.${state}`);
  return new Set(pairs.flatMap((pair) => pair.descendantsOfType('field_identifier').map(({ text }) => text)));
}

const startsWith = (path: Path, start: Path): boolean => start.every((name, index) => path[index] === name);

/** For each member by name, what the two functions leave undone. */
async function unsetIn(source: Source): Promise<Map<string, Member & { faults: string[] }>> {
  const members = membersOf(source);
  const { initialize } = targets[source.target];
  const [reset, onSent] = [entryPoint(source.code, 'Reset'), entryPoint(source.code, 'OnDataSent')];
  return withTree(blankAnnotations(await expanded(source)), (root) => {
    const functions = functionsIn(root);
    const state = initialize.replace('CongestionControlInitialize', '');
    const [finder, inTable] = [new WriteFinder(functions, state), setInTable(root, state)];
    const entries = [...source.code.matchAll(/[.>]QuicCongestionControl\w+\s*=\s*&?(\w+)/g)].map(([, name]) => name!);
    const later = entries.filter((name) => name !== reset).flatMap((name) => finder.writesOf(name));
    const [initialized, cleared, sent] = [initialize, reset, onSent].map((name) => finder.writesOf(name));
    const unset = members.map((member, index) => {
      const covers = ({ path, runsOn }: Write): boolean =>
        startsWith(path, member.path) ||
        (runsOn ? members.slice(0, index + 1) : [member]).some((each) => startsWith(each.path, path));
      const sets = (write: Write): boolean => write.sets && covers(write);
      // The bytes in flight outlive a change of path, and so may what counts them.
      const clearing = cleared!.filter(sets).filter(({ onlyInFull }) => !onlyInFull || sent!.some(covers));
      const faults = [
        ...(initialized!.some(sets) || inTable.has(member.path[0]!) ? [] : ['not set by Initialize']),
        ...(clearing.length === 0 && later.some(covers) ? ['not cleared by Reset on a change of path'] : []),
      ];
      return [member.path.join('.'), { ...member, faults }] as const;
    });
    return new Map(unset);
  });
}

const unsetInStock = new LRUCache<string, ReturnType<typeof unsetIn>, Source>({
  max: 4,
  memoMethod: (_key, _stale, { context }) => unsetIn(context),
});

/** Members that `Initialize` does not set, and those that change later and that `Reset` does not set again. */
export async function unsetMembers({ stock, source }: Change): Promise<Finding[]> {
  const before = await unsetInStock.memo(stock.header + stock.code, { context: stock });
  const file = targets[source.target].header;
  return [...(await unsetIn(source))].flatMap(([name, { line, faults }]): Finding[] => {
    const brought = faults.filter((fault) => !before.get(name)?.faults.includes(fault));
    return brought.length > 0
      ? [{ kind: 'unset-member', file, line, message: `${name} is ${brought.join(', and ')}` }]
      : [];
  });
}
