import type { Node } from 'web-tree-sitter';
import { argumentsOf, unwrapped } from '../patch/functions.ts';
import { declaredName } from '../patch/parser.ts';

/** A member of the controller's state, by the names that lead to it. The empty path is the whole state. */
export type Path = string[];

export interface Write {
  path: Path;
  /** False if the old value lives on in the new one, as with `+=`. */
  sets: boolean;
  /** It may run on over the members that follow, as `memset` can. */
  runsOn: boolean;
  /** It is under `if (FullReset)`, so a change of path skips it. */
  onlyInFull: boolean;
}

type Pointers = Map<string, Path | undefined>;

const deepestPath = 6;
const overwrites = /^(__builtin_)?mem(set|cpy|move)$|(Zero|Copy|Move)Memory$|Reset$|^CxPlatRandom$/;

function isUnderFullReset(node: Node): boolean {
  const { parent } = node;
  if (!parent) return false;
  const isConsequence = parent.type === 'if_statement' && parent.childForFieldName('consequence')?.id === node.id;
  const condition = isConsequence ? parent.childForFieldName('condition')!.text : '';
  const isOneSided = /^\(\s*FullReset\s*(== *TRUE\s*)?\)$/.test(condition) && !parent.childForFieldName('alternative');
  return isOneSided || isUnderFullReset(parent);
}

/** Follows pointers into the controller's state, through locals and through the parameters of the file's functions. */
export class WriteFinder {
  /** Helpers that each call the next twice would otherwise take for ever. */
  private readonly known = new Map<string, Write[]>();

  /** `state` is the controller's member of MsQuic's union, such as `Bbr`. */
  constructor(
    private readonly functions: Map<string, Node>,
    private readonly state: string,
  ) {}

  /** What the function writes, itself or through those that it calls. */
  writesOf(name: string, passed: (Path | undefined)[] = []): Write[] {
    const [definition, key] = [this.functions.get(name), JSON.stringify([name, passed])];
    if (definition && !this.known.has(key) && passed.every((path = []) => path.length < deepestPath)) {
      // A function that calls itself finds this.
      this.known.set(key, []);
      const writes = this.writesIn(definition, passed);
      this.known.set(key, [...new Map(writes.map((write) => [JSON.stringify(write), write])).values()]);
    }
    return this.known.get(key) ?? [];
  }

  private writesIn(definition: Node, passed: (Path | undefined)[]): Write[] {
    const parameters = definition.childForFieldName('declarator')!.descendantsOfType('parameter_declaration');
    const pointers: Pointers = new Map(parameters.map((each, index) => [declaredName(each).text, passed[index]]));
    const kinds = ['init_declarator', 'assignment_expression', 'update_expression', 'call_expression'];
    return definition.descendantsOfType(kinds).flatMap((node) => {
      const writes = node.type === 'call_expression' ? this.byCall(node, pointers) : this.byAssignment(node, pointers);
      return writes.map((write) => ({ ...write, onlyInFull: write.onlyInFull || isUnderFullReset(node) }));
    });
  }

  private byAssignment(node: Node, pointers: Pointers): Write[] {
    const field = (...names: string[]): Node => names.map((name) => node.childForFieldName(name)).find(Boolean)!;
    const target = unwrapped(field('left', 'argument', 'declarator'));
    const sets = node.type !== 'update_expression' && node.children.some(({ type }) => type === '=');
    if (node.type === 'init_declarator' || target.type === 'identifier') {
      if (sets) pointers.set(declaredName(target).text, this.pathOf(field('right', 'value'), pointers));
      return [];
    }
    const path = this.pathOf(target, pointers);
    return path ? [{ path, sets, runsOn: false, onlyInFull: false }] : [];
  }

  private byCall(call: Node, pointers: Pointers): Write[] {
    const [name, values] = [call.childForFieldName('function')!.text, argumentsOf(call)];
    const paths = values.map((value) => this.pathOf(value, pointers));
    if (this.functions.has(name)) return this.writesOf(name, paths);
    // A filter keeps its entries in the array that it is given.
    const path = name === 'QuicSlidingWindowExtremumInitialize' || name === 'CxPlatRandom' ? paths.at(-1) : paths[0];
    const sets = overwrites.test(name) || name === 'QuicSlidingWindowExtremumInitialize';
    if (!path || !(sets || name.includes('ExtremumUpdate'))) return [];
    const runsOn = /offsetof|FIELD_OFFSET|-(?!>)/.test(values.at(-1)!.text) && /mem|Memory/.test(name);
    return [{ path, sets, runsOn, onlyInFull: false }];
  }

  private pathOf(expression: Node, pointers: Pointers): Path | undefined {
    const node = unwrapped(expression);
    if (node.type === 'identifier') return pointers.get(node.text);
    const inner = ['argument', 'value', 'left'].map((name) => node.childForFieldName(name)).find(Boolean);
    if (node.type !== 'field_expression') return inner ? this.pathOf(inner, pointers) : undefined;
    const member = node.childForFieldName('field')!.text;
    const outer = this.pathOf(inner!, pointers);
    return outer ? [...outer, member] : member === this.state ? [] : undefined;
  }
}
