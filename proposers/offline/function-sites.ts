import type { Node } from 'web-tree-sitter';
import type { Item } from '../../candidates/patch/outline.ts';
import { withoutAnnotations, withTree } from '../../candidates/patch/parser.ts';
import { isPlainNumber, nearbyNumber, oneLine, pick, scaled, type Site } from '../../candidates/variation/mutation.ts';
import { influenceOf, isNumericType, isObserver, unitOf } from '../../candidates/variation/quantities.ts';
import { numbersInScope, type NumericMembers } from './scope.ts';

const opposites: Record<string, string> = {
  CXPLAT_MIN: 'CXPLAT_MAX',
  CXPLAT_MAX: 'CXPLAT_MIN',
  fmin: 'fmax',
  fmax: 'fmin',
};

/** The expressions of a function that bear on what is sent. */
export function functionSites(item: Item, members: NumericMembers): Site[] {
  const name = item.names[0]!;
  if (isObserver(name) || item.tokens.some(({ kind }) => kind === 'directive')) return [];
  // Every token stays at its offset, with spaces for what the grammar does not know.
  const text = withoutAnnotations(item.tokens).reduce((kept, token) => kept.padEnd(token.start) + token.text, '');
  return withTree(text, (root) => {
    if (root.hasError) return [];
    const returnsNumber = isNumericType(root.firstNamedChild!.childForFieldName('type')?.text ?? '');
    const numbers = new Set([...members.values()].flat().concat(numericLocals(root)));
    const sitesAt = (node: Node): Site[] => {
      if (node.type === 'if_statement') return conditionSites(node.childForFieldName('condition')!.firstNamedChild!);
      if (node.type === 'return_statement') return returnsNumber ? valueSites(name, node.firstNamedChild, members) : [];
      const target = node.childForFieldName('left') ?? node.childForFieldName('declarator')!;
      const value = node.childForFieldName('right') ?? node.childForFieldName('value');
      const targetName = (target.childForFieldName('field') ?? target).text;
      // If the two throttles disagree on the window, the sender spins with an allowance that it may not use.
      if (/Allowance|CanSend/.test(name) && targetName === 'CongestionWindow') return [];
      return numbers.has(targetName) ? valueSites(targetName, value, members) : [];
    };
    const kinds = ['assignment_expression', 'init_declarator', 'return_statement', 'if_statement'];
    return root
      .descendantsOfType(kinds)
      .filter((node) => !isObserved(node))
      .flatMap(sitesAt);
  });
}

function numericLocals(root: Node): string[] {
  return root
    .descendantsOfType(['declaration', 'parameter_declaration'])
    .filter((node) => isNumericType(node.childForFieldName('type')?.text ?? ''))
    .flatMap((node) => node.childrenForFieldName('declarator'))
    .map((declarator) => (declarator.type === 'init_declarator' ? declarator.firstChild! : declarator).text);
}

function isObserved({ parent }: Node): boolean {
  if (!parent) return false;
  return (parent.type === 'call_expression' && isObserver(parent.firstChild!.text)) || isObserved(parent);
}

const siteAt = (node: Node, weight: number, rewrite: Site['rewrite']): Site => ({
  start: node.startIndex,
  end: node.endIndex,
  weight,
  rewrite,
});

/** Ways to change the value that `name` is given: scale it, bound it, or change a number or a min inside it. */
function valueSites(name: string, value: Node | null, members: NumericMembers): Site[] {
  const weight = influenceOf(name);
  if (!value || weight === 0 || value.type === 'assignment_expression') return [];
  const text = oneLine(value.text);
  // Clearing a value, or restoring a saved one, decides nothing.
  if (/^(0|U?INT\d+_MAX|\w+->Prev\w+)$/.test(text)) return [];
  const sites = [siteAt(value, weight, (random) => scaled(text, random))];

  const isPeer = (number: string): boolean =>
    unitOf(number) === unitOf(name) && influenceOf(number) >= weight && !text.includes(number);
  const peers = numbersInScope(value, members).filter(isPeer);
  const bounded: Site['rewrite'] = (random) => {
    const peer = pick(peers, random);
    const bound = random() < 0.5 ? peer : scaled(peer, random);
    // An allowance of zero means blocked, so it gets no floor.
    const limit = name.includes('Allowance') ? 'CXPLAT_MIN' : pick(['CXPLAT_MIN', 'CXPLAT_MAX'], random);
    return `${limit}((uint64_t)(${text}), (uint64_t)(${bound}))`;
  };
  if (peers.length > 0) sites.push(siteAt(value, weight / 2, bounded));

  for (const node of value.descendantsOfType(['number_literal', 'identifier'])) {
    const word = node.text;
    if (Object.hasOwn(opposites, word)) sites.push(siteAt(node, weight / 4, () => opposites[word]!));
    if (isTunableNumber(node)) sites.push(siteAt(node, weight / 2, (random) => nearbyNumber(word, random)));
  }
  return sites;
}

function isTunableNumber(node: Node): boolean {
  const { type, text } = node.parent!;
  const isWideShift = /<<|>>/.test(text) && Number(node.text) > 8;
  return isPlainNumber(node.text) && type !== 'subscript_expression' && !isWideShift;
}

/** Ways to change when a branch is taken: move a comparison's threshold, or drop one of several conditions. */
function conditionSites(node: Node): Site[] {
  if (node.type === 'parenthesized_expression') return conditionSites(node.firstNamedChild!);
  if (node.type !== 'binary_expression') return [];
  const [left, right] = [node.childForFieldName('left')!, node.childForFieldName('right')!];
  const [leftText, rightText] = [oneLine(left.text), oneLine(right.text)];
  const operator = node.childForFieldName('operator')!.text;
  if (operator === '&&' || operator === '||') {
    // A test for validity, for zero or for a sentinel guards a division or a read.
    const isGuard = (text: string): boolean => /Valid|NULL|_MAX\b|SUCCEEDED|[!=>]=? 0\b|^!?\w+$/.test(text);
    const kept = [isGuard(rightText) ? [] : [leftText], isGuard(leftText) ? [] : [rightText]].flat();
    const drops = kept.map((text) => siteAt(node, 0.5, () => text));
    return [...drops, ...conditionSites(left), ...conditionSites(right)];
  }
  const weight = Math.max(0, ...(rightText.match(/\w+/g) ?? []).map(influenceOf));
  // A comparison that keeps a subtraction from wrapping around must stay as it is.
  const guardsDifference = /Inflight/i.test(leftText + rightText) && operator.startsWith('>');
  if (!/^[<>]=?$/.test(operator) || weight === 0 || guardsDifference) return [];
  return [siteAt(right, weight / 4, (random) => `(uint64_t)(${scaled(rightText, random)})`)];
}
