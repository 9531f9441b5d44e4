import type { Node } from 'web-tree-sitter';
import type { Finding } from '../../campaign/finding.ts';
import { targets } from '../../campaign/source.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import type { Binary } from '../../emulator/toolchain/compile.ts';
import { type FirstFlight, firstFlights } from '../../emulator/toolchain/first-flight.ts';
import { lineAt } from '../patch/added-lines.ts';
import { entryPoint, functionsIn, nameOf, withCallees } from '../patch/functions.ts';
import { blankAnnotations, declaredName, withTree } from '../patch/parser.ts';
import type { Change } from './change.ts';

/** RFC 9002, section 7.2, for datagrams of up to 1,472 bytes. It is MsQuic's default too. */
const allowedPackets = 10;
/** The default, and one that a user might choose. Both are above any floor that a window commonly has. */
const settings = [allowedPackets, 32];

/** A statement or a definition, and the name that it gives a value to. A function's name stands for its result. */
interface Step {
  node: Node;
  target: string;
}

function stepsIn(scope: Node): Step[] {
  const kinds = ['assignment_expression', 'init_declarator', 'return_statement', 'preproc_def', 'preproc_function_def'];
  return scope.descendantsOfType(kinds).map((node) => {
    if (node.type === 'return_statement') return { node, target: nameOf(scope) };
    const left = ['left', 'declarator', 'name'].map((name) => node.childForFieldName(name)).find(Boolean)!;
    return { node, target: (left.childForFieldName('field') ?? declaredName(left)).text };
  });
}

/** The patch's lines that the window comes from, in the first group of functions that has any. */
function linesBehindWindow({ source: { code, target }, isAdded }: Change, setter: string): number[] {
  return withTree(blankAnnotations(code), (root) => {
    const functions = functionsIn(root);
    const readers = ['GetCongestionWindow', 'CanSend'].map((job) => entryPoint(code, job));
    const constants = root.namedChildren.filter(({ type }) => /^(declaration|preproc_\w*def)$/.test(type));
    const setters = withCallees(functions, [setter]).filter((each) => !readers.includes(nameOf(each)));
    const groups: [Node[], string[]][] = [
      [setters, ['CongestionWindow', 'Exemptions']],
      [withCallees(functions, readers), readers],
    ];
    for (const [scopes, wanted] of groups) {
      const steps = [...scopes, ...constants].flatMap(stepsIn);
      const names = new Set(wanted);
      const behind = [];
      for (const name of names) {
        for (const { node } of steps.filter(({ target }) => target === name)) {
          behind.push(node);
          for (const used of node.text.match(/\b[A-Za-z_]\w*\b(?!->|\.)/g) ?? []) names.add(used);
        }
      }
      const lines = behind.flatMap(({ startIndex, endIndex }) => {
        const [first, last] = [lineAt(code, startIndex), lineAt(code, endIndex - 1)];
        const all = Array.from({ length: last - first + 1 }, (_, index) => first + index);
        return all.find((line) => isAdded(targets[target].code, line)) ?? [];
      });
      if (lines.length > 0) return [...new Set(lines)];
    }
    return [lineAt(code, functions.get(setter)?.childForFieldName('declarator')?.startIndex ?? 0)];
  });
}

function findingsOn(change: Change, setter: string, when: string, packets: number[]): Finding[] {
  const { code, target } = change.source;
  const file = targets[target].code;
  const changed = settings.findIndex((setting, index) => packets[index] !== setting);
  if (changed < 0) return [];
  const lines = linesBehindWindow(change, setter);
  const at = (line: number, kind: Finding['kind'], message: string): Finding => {
    const others = lines.filter((other) => other !== line).sort((a, b) => a - b);
    const also = others.length > 0 ? ` (see also line${others.length > 1 ? 's' : ''} ${others.join(', ')})` : '';
    return { kind, file, line, message: message + also };
  };
  const reading = lines.find((line) => code.split('\n')[line - 1]!.includes('->InitialWindowPackets')) ?? lines[0]!;
  const how = packets.every((count) => count === packets[0]) ? 'ignored' : 'silently scaled';
  const gives = `${settings[changed]} gives ${packets[changed]} packets${when}`;
  const tooLarge = `the first window${when} is ${packets[0]} packets, and RFC 9002 allows ${allowedPackets}`;
  return [
    ...(packets[0]! > allowedPackets ? [at(lines[0]!, 'first-window', tooLarge)] : []),
    at(reading, 'scaled-setting', `the user's InitialWindowPackets is ${how}: ${gives}`),
  ];
}

/** Runs the controller up to its first acknowledgement, since a window can be written in too many ways to read it. */
export async function windowFindings(change: Change, binary: Binary, notify: Notify): Promise<Finding[]> {
  const { initialize, code: file } = targets[change.source.target];
  const flights = await firstFlights(binary, settings, notify);
  if (!flights) {
    const message = 'the first window is unknown, since the controller crashes or hangs while it sends that window';
    return [{ kind: 'first-window', file, line: linesBehindWindow(change, initialize)[0]!, message }];
  }
  const packets = (after: keyof FirstFlight): number[] => flights.map((flight) => flight[after]);
  const atFirst = findingsOn(change, initialize, '', packets('afterInitialize'));
  const afterReset = findingsOn(change, entryPoint(change.source.code, 'Reset'), ' after Reset', packets('afterReset'));
  return [...atFirst, ...afterReset.filter(({ kind }) => !atFirst.some((each) => each.kind === kind))];
}
