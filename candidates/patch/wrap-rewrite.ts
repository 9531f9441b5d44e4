import type { Node } from 'web-tree-sitter';
import { isFragile, isOffLimits } from './wrap-sites.ts';

export interface Scope {
  code: string;
  addedLines: Set<number>;
  looseMacros: Set<string>;
}

export const wrapMarker = 'ccforge-wrap:';

const unsignedTypes = ['char', 'short', 'int', 'long', 'long long', '__int128'].map((type) => `unsigned ${type}`);

/** `overflow_p` works on the operands' true values, so adding a negative number is no wrap if the sum fits. */
export function watchPrelude(lineCount: number): string {
  return `extern long ccforge_write(int, const void *, unsigned long) __asm__("write");
static char ccforge_reported[${lineCount + 1}];
#define CCFORGE_INTEGER(value) __builtin_choose_expr(__builtin_classify_type(value) == 1, value, 0)
#define CCFORGE_ZERO(value) _Generic(value, ${unsignedTypes.map((type) => `${type}: (${type})0`).join(', ')}, default: 0)
#define CCFORGE_WATCH(line, operation, left, right, result) \\
    if (_Generic(CCFORGE_ZERO(result), int: 0, default: 1) && !ccforge_reported[line] && \\
        __builtin_##operation##_overflow_p(CCFORGE_INTEGER(left), CCFORGE_INTEGER(right), CCFORGE_ZERO(result))) \\
        ccforge_reported[line] = 1, ccforge_write(2, "${wrapMarker}" #line "\\n", sizeof("${wrapMarker}" #line))
#line 1
`;
}

const operations: Record<string, string> = { '+': 'add', '-': 'sub', '*': 'mul' };
const arithmetic = /^(binary|assignment|update)_expression$/;
// Far past real code, and well within the stack.
const maxDepth = 300;

const field = (node: Node, name: string): Node => node.childForFieldName(name)!;
const temporary = (node: Node): string => `ccforge_${node.startIndex}_${node.endIndex}`;

export function rewriteArithmetic(root: Node, { code, addedLines, looseMacros }: Scope): string {
  function render(node: Node, depth: number, inFunction: boolean): string {
    if (depth > maxDepth) return code.slice(node.startIndex, node.endIndex);
    const watched = inFunction && arithmetic.test(node.type) ? watch(node, depth) : undefined;
    if (watched) return watched;
    let [text, copied] = ['', node.startIndex];
    for (const child of node.namedChildren) {
      if (isOffLimits(child, node, looseMacros)) continue;
      text += code.slice(copied, child.startIndex);
      text += render(child, depth + 1, inFunction || child.type === 'compound_statement');
      copied = child.endIndex;
    }
    return text + code.slice(copied, node.endIndex);
  }

  function watch(node: Node, depth: number): string | undefined {
    const operator = field(node, 'operator');
    const operation = operations[operator.text[0]!];
    const [first, last] = [node.startPosition.row + 1, node.endPosition.row + 1];
    const lines = [operator.startPosition.row + 1, ...Array.from({ length: last - first + 1 }, (_, at) => first + at)];
    const line = lines.find((number) => addedLines.has(number));
    if (!operation || !line || isFragile(node, looseMacros)) return undefined;

    const operands: Node[] = [];
    const keep = (operand: Node): string => (operands.push(operand), temporary(operand));
    const [isBinary, right] = [node.type === 'binary_expression', node.childForFieldName('right')];
    const left = isBinary ? keep(field(node, 'left')) : place(field(node, right ? 'left' : 'argument'), keep);
    if (!left) return undefined;

    // Operands and the operator stay on their lines, which UBSan cites.
    let row = node.startPosition.row;
    const downTo = (next: number): string => {
      const gap = Math.max(0, next - row);
      row += gap;
      return '\n'.repeat(gap);
    };
    const evaluate = (operand: Node): string => {
      const gap = downTo(operand.startPosition.row);
      row = operand.endPosition.row;
      // The comma lets a bit-field initialise an `__auto_type`.
      return `${gap}__auto_type ${temporary(operand)} = ((void)0, ${render(operand, depth + 1, true)}); `;
    };
    const head = operands.map(evaluate).join('') + downTo(operator.startPosition.row);
    const amount = right ? temporary(right) : '1';
    const result = isBinary ? `${left} ${operator.text} ${amount}` : left;
    const check = `CCFORGE_WATCH(${line}, ${operation}, ${left}, ${amount}, ${result});`;
    const step = operator.startIndex === node.startIndex ? operator.text + left : left + operator.text;
    const body = right ? `${left} ${operator.text} ({ ${evaluate(right)}${check} ${amount}; })` : `${check} ${step}`;
    return `({ ${head}${body}; ${downTo(node.endPosition.row)}})`;
  }

  return code.slice(0, root.startIndex) + render(root, 0, false) + code.slice(root.endIndex);
}

/**
 * An assignment's target, spelled so that it can be evaluated twice. Its address would not do: a bit-field has none,
 * and UBSan allows that of the element past an array's end.
 */
function place(node: Node, keep: (operand: Node) => string): string | undefined {
  if (node.type === 'identifier') return node.text;
  if (node.type === 'parenthesized_expression') return place(node.firstNamedChild!, keep);
  if (!/^(pointer|field|subscript)_expression$/.test(node.type)) return undefined;
  const [base, operator] = [field(node, 'argument'), node.childForFieldName('operator')?.text];
  if (node.type === 'pointer_expression') return operator === '*' ? `(*${keep(base)})` : undefined;
  if (operator === '->') return `${keep(base)}->${field(node, 'field').text}`;
  const whole = place(base, keep);
  if (operator === '.') return whole && `${whole}.${field(node, 'field').text}`;
  return `${whole ?? keep(base)}[${keep(field(node, 'index'))}]`;
}
