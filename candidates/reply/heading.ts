export interface Heading {
  /** Whether its block holds members of a struct, or top-level definitions. */
  kind: 'members' | 'definitions';
  names: string[];
  /** It says that the names exist already. */
  updates: boolean;
  /** False for a sentence that only starts like a heading, and so promises no block. */
  firm: boolean;
  /** In capitals, as the prompt asks. */
  shouted: boolean;
  /** Code that follows on the same line. */
  inlineCode?: string;
  text: string;
}

const maxHeadingCharacters = 400;
const verb = '(updated?|modif(?:y|ied)|replace|rewrite|changed?|add(?:ed)?|new|define|create|insert)';
const adjectives = '(?:[ _](?:the|an?|new|global|static|helper|existing|struct(?=[ _](?:member|field))))*';
const noun =
  '(member|field|function|method|helper|variable|constant|macro|define|struct(?:ure)?|enum|type(?:def)?|include)';
const phrase = new RegExp(`^${verb}${adjectives}(?:[ _]${noun}(?:s|\\(s\\))?(?![a-z0-9])|(?=:? \`))`, 'i');
const shouted = /(?<![\w`])(?:UPDATE[ _](?:FUNCTION|VARIABLE)|ADD[ _]MEMBERS?[ _]TO)/;
const ornament = /^(?:[^a-z`]|(?:step|block|change|part|update block|update) ?#?\d+|[a-z][.)] )*/i;
const name = String.raw`(?:\x60[^\x60]+\x60|(?:struct )?[A-Za-z_]\w*(?:\([^()]*\)|\[\w*\])?)`;
const nameList = new RegExp(`^${name}(?:(?: ?[,/&+] ?(?:and )?| and )${name})*`, 'i');

/** Reads a line as a heading. Inside code, only one that could not be a remark of the code's counts. */
export function readHeading(line: string, inCode: boolean): Heading | undefined {
  const text = line.slice(0, maxHeadingCharacters).trim();
  const isComment = /^\/[/*]/.test(text);
  const bare = unformatted(text);
  const start = ornament.exec(bare)![0].length;
  const inSentence = inCode || /\/[/*]|[;"]/.test(text) ? -1 : bare.search(shouted);
  const words = bare.slice(phrase.test(bare.slice(start)) || inSentence < 0 ? start : inSentence);
  const match = phrase.exec(words);
  if (!match) return undefined;
  const isShouted = match[0] === match[0].toUpperCase();
  const kind = /member|field/i.test(match[2] ?? '') ? 'members' : 'definitions';
  const { names, after } = readNames(words.slice(match[0].length), kind);
  const inlineCode = /^[\s:]*`?((?:#define |[^`]*;)[^`]*)`?$/.exec(after) ? codeAfterColon(line) : undefined;
  const endsThere = /^[\s:.]*(?:\([^()]*\)[\s:.]*)?$/.test(after);
  const isMarked = isShouted || words.includes('`');
  // In a sentence, a word is a name only if it is spelled like one.
  const spelledAsName = kind === 'members' ? /^[A-Z][A-Z\d_]+$/ : /^\w+[A-Z_]/;
  if (!isShouted && !names.some((each) => spelledAsName.test(each) || (isMarked && kind !== 'members')))
    return undefined;
  const firm =
    match[2] !== undefined && (endsThere || (isShouted && (inlineCode !== undefined || inSentence <= start)));
  if ((inCode || isComment) && !(firm && isMarked && (!isComment || /^ {0,3}\S/.test(line)))) return undefined;
  const updates = !/^(add|new|define|create|insert)/i.test(match[1]!);
  return { kind, names, updates, firm, shouted: isShouted, inlineCode, text };
}

function unformatted(text: string): string {
  return text
    .replace(/<\/?(?:b|strong|h\d|em|summary)>|\*+\/?|\\(?=[_*`])|^_+|_+:?$/g, '')
    .replace(/<\/?code>|``+|[‘’“”'"]/g, '`')
    .replace(/^([^a-z`]*)`((?:update|add) [^`]*)`/i, '$1$2')
    .replace(/：/g, ':')
    .replace(/\b(add) to\b/i, '$1 MEMBER TO')
    .replace(/\s+/g, ' ');
}

function readNames(words: string, kind: Heading['kind']): { names: string[]; after: string } {
  const linked = kind === 'members' ? words.replace(/^.*?[ _](?:to|in|into|of)(?![a-z0-9])/i, '') : words;
  const listed = linked.replace(/^[\s:_–—<[-]*(?:(?:the|struct|structure|named) )*/i, '').replace(/^(\w+)[>\]]/, '$1');
  const list = nameList.exec(listed)?.[0] ?? '';
  const entries = [...list.replace(/ and /gi, ',').matchAll(new RegExp(name, 'g'))].flatMap(([entry]) =>
    entry.includes('(') ? [entry] : entry.split(','),
  );
  // A signature or a declaration stands for its name, and the prompt's `<Function Name>` for none.
  const names = entries
    .filter((entry) => !/<\w+ \w/.test(entry))
    .flatMap(
      (entry) =>
        entry
          .split(/[([=]/)[0]!
          .match(/[A-Za-z_]\w*/g)
          ?.at(-1) ?? [],
    );
  return { names, after: listed.slice(list.length) };
}

const codeAfterColon = (line: string): string | undefined =>
  line.includes(':') ? line.slice(line.indexOf(':') + 1).replace(/^[*\s]+|`/g, '') : undefined;
