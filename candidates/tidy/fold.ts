import type { Node } from 'web-tree-sitter';
import { argumentsOf, unwrapped } from '../patch/functions.ts';
import { blankAnnotations, withTree } from '../patch/parser.ts';
import { plainConstant, valueOf } from './constants.ts';
import { destinationOf, holds32Bits, mayBeNarrow, mayBeSentinel, mayBeUnsigned } from './context.ts';
import { type Factor, factorsOf, isLeftover, productOf, simplified } from './factors.ts';
import type { Names } from './names.ts';
import { commonType, isLimit, isNarrow, isUnsigned, isWide, type NumberType, typeOf } from './types.ts';

export interface Folding {
  names: Names;
  /** The code that this one is a change of. What stands there too is left as it is. */
  before: string;
  /** False for a mutation, whose numbers were drawn at random: two roundings may then become one. */
  keepsValues: boolean;
}

/** An expression's new text. `binds` says how tightly it holds together: as a name does, as a product, or less. */
interface Rewritten {
  text: string;
  type: NumberType;
  binds: 'tight' | 'product' | 'loose';
  /** It is 64 bits wide only so that its 32-bit operand cannot overflow. */
  widened?: boolean;
}

const largestMergedNumerator = 9999;
const compact = (code: string): string => code.replace(/\s/g, '');
const tight = ({ text, binds }: Rewritten): string => (binds === 'tight' ? text : `(${text})`);
const cast = (type: string, operand: Rewritten): string => `(${type})${tight(operand)}`;
const castOperand = (node: Node): Node => unwrapped(node.childForFieldName('value')!);
const isCastTo = (type: string, node: Node): boolean =>
  node.type === 'cast_expression' && node.childForFieldName('type')!.text === type;

function bindingOf(node: Node): Rewritten['binds'] {
  if (node.type === 'binary_expression') return /^[*/]$/.test(node.child(1)!.text) ? 'product' : 'loose';
  return /^(conditional|assignment|comma)_/.test(node.type) ? 'loose' : 'tight';
}

class Folder {
  private readonly names: Names;
  private readonly before: string;

  constructor(
    private readonly code: string,
    private readonly folding: Folding,
  ) {
    this.names = folding.names;
    this.before = compact(folding.before);
  }

  /** Undefined if it stays as it is. */
  fold(node: Node): Rewritten | undefined {
    if (node.childCount === 0 || node.type.startsWith('preproc_') || this.before.includes(compact(node.text))) return;
    const folded = node.hasError
      ? this.parts(node)
      : (this.scaling(node) ?? this.cast(node) ?? this.limit(node) ?? this.parts(node));
    const destination = folded?.widened && isWide(folded.type) && destinationOf(node, this.names)?.type;
    if (!destination || !/^uint(8|16|32)_t$/.test(destination)) return folded;
    return {
      text: cast(destination, folded),
      type: destination === 'uint32_t' ? destination : 'small',
      binds: 'tight',
    };
  }

  private written(expression: Node): Rewritten {
    const node = unwrapped(expression);
    const text = this.code.slice(node.startIndex, node.endIndex);
    return this.fold(node) ?? { text, type: typeOf(node, this.names), binds: bindingOf(node) };
  }

  /** The node with each of its parts folded. */
  private parts(node: Node): Rewritten | undefined {
    const folded = new Map(node.namedChildren.map((part) => [part.id, this.fold(part)]));
    const changed = node.namedChildren.filter(({ id }) => folded.get(id));
    if (changed.length === 0) return undefined;
    const first = folded.get(changed[0]!.id)!;
    const isBare = node.type === 'parenthesized_expression' && node.namedChildCount === 1;
    if (isBare && !this.needsParentheses(node, first)) return first;
    const text = changed.reduceRight(
      (rest, { id, startIndex, endIndex }) =>
        rest.slice(0, startIndex - node.startIndex) + folded.get(id)!.text + rest.slice(endIndex - node.startIndex),
      this.code.slice(node.startIndex, node.endIndex),
    );
    const type = isBare
      ? first.type
      : typeOf(node, this.names, (part) => folded.get(part.id)?.type ?? typeOf(part, this.names));
    const widened = node.type !== 'cast_expression' && changed.some(({ id }) => folded.get(id)!.widened);
    return { text, type, binds: bindingOf(node), widened };
  }

  private needsParentheses({ parent }: Node, inner: Rewritten): boolean {
    if (/^(if|while|do|switch)_statement$|^sizeof_/.test(parent!.type)) return true;
    const isWhole = /^(assignment_expression|init_declarator|return_statement|argument_list)$/.test(parent!.type);
    const isTerm = parent!.type === 'binary_expression' && /^([-+<>]|[<>=!]=)$/.test(parent!.child(1)!.text);
    return !(inner.binds === 'tight' || (inner.binds === 'product' && (isWhole || isTerm)));
  }

  /** A cast to the type that its operand has. */
  private cast(node: Node): Rewritten | undefined {
    if (node.type !== 'cast_expression') return undefined;
    const operand = this.written(castOperand(node));
    if (operand.type === 'double' || !isCastTo(operand.type ?? '', node)) return undefined;
    const standsAlone =
      !this.needsParentheses(node, operand) ||
      (node.parent!.type !== 'cast_expression' && destinationOf(node, this.names));
    return standsAlone ? { ...operand, widened: false } : { text: tight(operand), type: operand.type, binds: 'tight' };
  }

  /** A minimum or maximum whose operands were both cast to 64 bits, which C does by itself where it matters. */
  private limit(node: Node): Rewritten | undefined {
    const values = isLimit(node) ? argumentsOf(node) : [];
    if (values.length !== 2 || !values.every((value) => isCastTo('uint64_t', value))) return undefined;
    const [a, b] = values.map((value) => this.written(castOperand(value))) as [Rewritten, Rewritten];
    const type = commonType(a.type, b.type);
    if (!isUnsigned(a.type) || !isUnsigned(b.type) || !(isWide(type) || mayBeNarrow(node, this.names)))
      return undefined;
    const name = node.firstChild!.text;
    const fits = [a, b].map(({ type, widened }) => widened || isNarrow(type));
    const widened = !this.folding.keepsValues || (name.endsWith('MIN') ? fits.some(Boolean) : fits.every(Boolean));
    return { text: `${name}(${a.text}, ${b.text})`, type, binds: 'tight', widened };
  }

  /** Products and quotients with whole numbers. */
  private scaling(node: Node): Rewritten | undefined {
    const all = node.type === 'binary_expression' ? factorsOf(node) : [];
    if (!isLeftover(all)) return undefined;
    const isWideAlready = all.some(({ widens }) => widens) || isWide(typeOf(node, this.names));
    if (valueOf(node, this.names) !== undefined && mayBeNarrow(node, this.names)) {
      const isAsWritten =
        all.length === 2 && all[0]!.operator === '*' && all[1]!.operator === '/' && all[1]!.value >= 1000;
      const text = plainConstant(node, isAsWritten ? [all[0]!.value, all[1]!.value] : productOf(all), this.names);
      const type = text?.includes('ULL') ? 'uint64_t' : 'uint32_t';
      if (text) return { text, type, binds: text.includes(' ') ? 'product' : 'tight' };
    }
    if (!this.folding.keepsValues) return this.merged(node, all);
    // What comes before the first suffix may overflow in 32 bits, and must go on doing so.
    const start =
      isWideAlready && isNarrow(typeOf(all[0]!.operand, this.names)) ? all.findIndex(({ widens }) => widens) : 0;
    return this.scaled(node, all[start]!.operand, all.slice(start), isWideAlready);
  }

  /** A new factor joins those that earlier mutations left, within their casts too. */
  private merged(node: Node, factors: Factor[]): Rewritten | undefined {
    const operand = unwrapped(factors[0]!.operand);
    const earlier = isCastTo('uint32_t', operand) ? factorsOf(castOperand(operand)) : [];
    const all = [...earlier, ...factors];
    const [top, bottom] = productOf(all);
    const fraction = [{ operator: '*', value: top } as const, { operator: '/', value: bottom } as const];
    const isShort = top <= largestMergedNumerator && bottom < 2 ** 31;
    const first = unwrapped(all[0]!.operand);
    const isWidening = isCastTo('uint64_t', first) && isUnsigned(typeOf(castOperand(first), this.names));
    return isShort
      ? this.scaled(node, isWidening ? castOperand(first) : first, fraction, true)
      : this.scaled(node, operand, factors, true);
  }

  private scaled(
    node: Node,
    base: Node,
    factors: Pick<Factor, 'operator' | 'value'>[],
    isWideAlready: boolean,
  ): Rewritten | undefined {
    const { names, folding } = this;
    let operand = this.written(base);
    const inner = isCastTo('uint32_t', unwrapped(base)) && isWideAlready ? castOperand(unwrapped(base)) : undefined;
    const fromWide =
      inner && typeOf(inner, names) === 'uint64_t' && (!folding.keepsValues || holds32Bits(inner, names));
    if (fromWide && mayBeUnsigned(node, names)) operand = { ...this.written(inner), widened: true };
    if (!operand.type) return undefined;

    const widens = isWideAlready && isNarrow(operand.type);
    const isFraction = factors.length === 2 && factors[0]!.value === factors[1]!.value;
    const mayCancel = widens || ((isWideAlready || isFraction) && !mayBeSentinel(base, names));
    const steps =
      operand.type === 'double' ? factors.filter(({ value }) => value !== 1) : simplified(factors, mayCancel);
    const only = (operator: string): boolean => steps.every((step) => step.operator === operator);
    const wrapsAlike = operand.type === 'uint32_t' && only('*') && destinationOf(node, names)?.type === 'uint32_t';
    const staysNarrow = isUnsigned(operand.type) && (wrapsAlike || (only('/') && mayBeNarrow(node, names)));
    if (widens && !staysNarrow) {
      const type = isUnsigned(operand.type) && mayBeUnsigned(node, names) ? 'uint64_t' : 'int64_t';
      operand = { text: cast(type, operand), type, binds: 'tight', widened: true };
    }
    const widened = operand.widened || !folding.keepsValues;
    if (steps.length === 0)
      return this.needsParentheses(node, operand) && operand.binds === 'loose' && !destinationOf(node, names)
        ? { ...operand, text: tight(operand), binds: 'tight', widened }
        : { ...operand, widened };
    const start = operand.binds === 'loose' ? tight(operand) : operand.text;
    const text = steps.reduce((left, { operator, value }) => `${left} ${operator} ${value}`, start);
    return { text, type: operand.type, binds: 'product', widened };
  }
}

/** One or more definitions without the arithmetic and the casts that mutation leaves. The parser must be loaded. */
export function foldArithmetic(code: string, folding: Folding): string {
  return withTree(blankAnnotations(code), (root) => {
    const folded = new Folder(code, folding).fold(root);
    return folded ? code.slice(0, root.startIndex) + folded.text + code.slice(root.endIndex) : code;
  });
}
