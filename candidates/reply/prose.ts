import { tokenize } from '../patch/tokens.ts';

const directive = /^#\s*(include|define|undef|if|ifn?def|elif|else|endif|pragma|error|warning|line|import|embed|\d+ ")/;
const codeStart = /^(static|const|extern|typedef|struct|enum|inline|void|unsigned|int|double|float|\w+_t|_\w+)\b/;
const markup =
  /^([#>|`]|[-*_=]{2}|[-*+•] |\d+[.)] |<\/?[\w|]|(c|cpp|copy|copy code|(?:file|path): \S+|[\w./\\-]+\.(?:[ch]|cpp|md))$)/i;
const sentence = /[.:!?]\**$|^\(?[A-Za-z][a-z']*,?( [\w']+,?){3}|^[A-Z][a-z]+( \w+)*$|`/;

export function isProse(line: string): boolean {
  const words = line.replace(/\/[/*].*/, '').trim();
  if (directive.test(words) || codeStart.test(words) || words === '...') return false;
  return markup.test(words) || (!/[;{}]$/.test(words) && sentence.test(words));
}

export interface Run {
  isProse: boolean;
  text: string;
}

const maxLineCharacters = 2000;

/** Tells code from the prose around it where no fence does. Prose can only stand between declarations. */
export function splitProse(text: string): Run[] {
  const runs: Run[] = [];
  let [from, depth, between] = [0, 0, true];
  for (const token of tokenize(text)) {
    if (token.start < from || token.kind === 'comment') continue;
    if (between && token.startsLine) {
      const newline = text.indexOf('\n', token.start);
      const end = newline < 0 ? text.length : newline;
      const line = text.slice(token.start, end);
      if (isProse(line.slice(0, maxLineCharacters))) {
        runs.push({ isProse: false, text: text.slice(from, token.start) }, { isProse: true, text: line });
        from = end + 1;
        continue;
      }
    }
    if (token.text === '{') depth++;
    if (token.text === '}') depth--;
    between = depth <= 0 && (token.text === ';' || token.text === '}' || token.kind === 'end');
  }
  runs.push({ isProse: false, text: text.slice(from) });
  return runs.filter((run) => run.text.trim() !== '');
}
