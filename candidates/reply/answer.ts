import { Rejected } from './rejected.ts';

const words = '(?:seed:)?(?:think|thinking|thoughts?|reasoning|analysis|scratchpad|reflection)';
const openers = [`<${words}(?: [^<>\\n]{0,80})?>`, '\\[THINK\\]', '◁think▷', '<\\|begin_of_thought\\|>'];
const closers = [`</${words}>`, '\\[/THINK\\]', '◁/think▷', '<\\|end_of_thought\\|>'];
const answerStarts = ['<\\|channel\\|>final<\\|message\\|>', '^\\.\\.\\.done thinking\\.'];

// A tag in the middle of a sentence, or in backticks, is only being spoken of.
const tag = new RegExp(
  `(?:^|(?<=>))[ \\t]{0,8}(${openers.join('|')})|(?<!\`)(?:${[...closers, ...answerStarts].join('|')})`,
  'gim',
);
const finalAnswer = /^[#*_ \t]{0,12}(?:final answer[*_:. \t]{0,8}$|<(?:final_)?answer>)/gim;
const holdsCode = /^[ \t>]{0,12}(```|~~~|@@ |\*{3} Begin Patch|[<-]{7} SEARCH)/m;
/** A terminal's colours, also as a pager or `cat -v` spells them. */
// eslint-disable-next-line no-control-regex
const colour = /(?:\u001b|\^\[|␛)\[[\d;:]{0,40}[mK]|\u001b\[?[\d;]{0,40}$/g;

/** The text that the writer meant as the answer: in plain characters, and without reasoning and its drafts. */
export function answerOf(reply: string): string {
  const text = plain(reply);
  let [answer, from, depth] = ['', 0, 0];
  for (const match of text.matchAll(tag)) {
    const opens = match[1] !== undefined;
    if (depth === 0) answer = opens ? `${answer}${text.slice(from, match.index)}\n` : '';
    depth = opens ? depth + 1 : closesAll(match[0]) ? 0 : Math.max(0, depth - 1);
    from = match.index + match[0].length;
  }
  const rest = text.slice(from);
  const declared = declaredAnswer(depth === 0 ? answer + rest : rest);
  if (declared !== undefined) return declared;
  if (depth === 0) return answer + rest;
  if (holdsCode.test(answer)) return answer;
  throw new Rejected(
    'unparsed',
    'The reply is cut off inside its reasoning: the tag never closes, so no answer follows.',
  );
}

/** Reasoning may repeat its own opening tag, but only a reflection is nested on purpose. */
const closesAll = (closer: string): boolean => !/reflection/i.test(closer);

function declaredAnswer(text: string): string | undefined {
  const last = [...text.matchAll(finalAnswer)].at(-1);
  const answer = last && text.slice(last.index + last[0].length);
  return answer && holdsCode.test(answer) ? answer : undefined;
}

/** The text with one kind of line end and of space, and without colours and HTML's escapes. */
export function plain(reply: string): string {
  const text = reply
    .replace(reply.includes('\n') ? /\r\r?\n/g : /\r/g, '\n')
    .replace(colour, '')
    .replace(/[\u200b-\u200d\u2060\ufeff]/g, '')
    .replace(/[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g, ' ');
  // No C has `-&gt;`, so a reply that does has been through an HTML escaper.
  if (!/-&gt;|(&lt;){7}/.test(text)) return text;
  const entities: Record<string, string> = { gt: '>', lt: '<', amp: '&', quot: '"', '#39': "'" };
  return text.replace(/&(gt|lt|amp|quot|#39);/g, (_, name: string) => entities[name]!);
}
