import { readText } from '../campaign/decode-text.ts';
import { reviewRules } from '../campaign/required-review.ts';
import type { Setup } from '../campaign/setup.ts';
import { type Source, targets } from '../campaign/source.ts';
import { UserError } from '../campaign/user-error.ts';
import { sourceHeading } from './cache-points.ts';
import { listing } from './listing.ts';

const placeholder = /\{\{\s*source\s*\}\}/;
const maxTemplateBytes = 2 ** 20;

/** The prompt of `strategy: paper`, which says nothing of the campaign. */
export const plainTemplate = `You are redesigning a congestion controller of MsQuic, a QUIC stack written in C. Its complete source follows the rules.

# Goal

Your version will be compiled and measured against this one on links whose capacity changes from moment to moment. It wins if downloads run faster, small requests finish sooner and fewer packets are dropped.

Be original. Retuned constants and published schemes have been tried many times over. Look for a signal or a control law that nobody has used yet, and that you can argue will work.

# Your answer

1. Sketch three different ideas, in a few sentences each.
2. Pick the most promising one, and say why.
3. Write it as one or more edits. A program applies them, so each edit is one of the three headings below, on a line of its own, with one fenced block of C under it.

To replace a function:

UPDATE FUNCTION \`name\`:
\`\`\`c
// The new definition, from its return type to its closing brace. Whatever you leave out is lost.
\`\`\`

To replace a variable or constant that is defined at file scope:

UPDATE VARIABLE \`name\`:
\`\`\`c
// The new definition, with its type and value.
\`\`\`

To give a struct more fields:

ADD MEMBER TO \`name\`:
\`\`\`c
// Only the new fields' declarations, with no struct around them.
\`\`\`

# Rules

- Each \`name\` must already exist in the source. Define no further functions or structs: put your logic into the functions that are there, and your state into added fields, which you initialize.
- The result has to build as it stands. Never shorten code with "..." or "unchanged", and use only names that you can see or have added.
- The controller only computes: no further headers, files, system calls or assembly.

# Source

{{source}}
`;

export function renderPrompt(source: Source, template: string = plainTemplate): string {
  return template.split(placeholder).join(sourceListings(source));
}

function sourceListings(source: Source): string {
  const { code, header } = targets[source.target];
  return `${listing(code, 'c', source.code)}\n\n${listing(header, 'c', source.header)}`;
}

export interface PromptParts {
  /** A campaign with a prompt of its own, or with the paper's, has none. */
  brief: string | undefined;
  parent: Source;
  feedback?: string;
}

/** What more requests share comes first, so that providers can cache it. Add any further section after the end. */
export function assemblePrompt({ config, promptTemplate }: Setup, { brief, parent, feedback }: PromptParts): string {
  const task = brief
    ? `${brief}\n\n${sourceHeading}\n\n${sourceListings(parent)}\n`
    : renderPrompt(parent, promptTemplate ?? undefined) + reviewRules(config);
  return feedback ? `${task}\n${feedback}\n` : task;
}

/** A user's own prompt, which says with `{{source}}` where the parent's source goes. */
export function readPromptTemplate(path: string): string {
  const template = readText(path, 'prompt', maxTemplateBytes);
  if (placeholder.test(template)) return template;
  throw new UserError(`The prompt ${path} has no {{source}}. Put {{source}} where the controller's source belongs.`);
}
