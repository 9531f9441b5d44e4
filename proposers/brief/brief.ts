import type { CampaignConfig } from '../../campaign/schema.ts';
import { targets } from '../../campaign/source.ts';
import { describeGoal } from './goal.ts';
import { describeTransport } from './transport.ts';

const approach = `# How to go about it

Whatever raises the score is welcome. Read the source closely: it may not do what its comments and its algorithm intend, and mending a bug can gain more than a new design. Known techniques count as much as new ones, and so does a better constant. Prefer the smallest change that carries your idea, since an engineer has to review it.

- Keep state in the controller's struct, which has 8 KB of room. Nothing can be allocated.
- A review names what would keep MsQuic's maintainers from merging a version: floating point, a value narrowed without a cast, a compiler's warning, a member that Initialize or Reset does not set, a first window above 10 packets, or a user's setting that is scaled. Avoid these, though they cost no score unless the requirements say so.
- The controller only computes: no further headers, files, system calls or assembly, and no writing to the connection's settings or flow control.
- \`CCFORGE_RECORD("Name", Value);\` records a value of yours, under up to 8 names. Tables of a run over time then show it.`;

/** How to put edits in an answer. A command that edits files is not told this. */
export const answerSection = (file: string): string => `# Your answer

Think it through first, as briefly as you like. Then state the idea that you chose, on one line of at most 40 words that makes sense alone:

Idea: what you change, and why that should raise the score.

Then give the edits, which a program applies. You may mix these forms. For a few lines, give a diff. It needs no line numbers, but its old lines must fit in just one place:

\`\`\`diff
--- a/${file}
+++ b/${file}
@@ NameOfTheFunction
 an unchanged line
-an old line
+a new line
 an unchanged line
\`\`\`

To replace a function, give all of it, with or without annotations such as \`_IRQL_requires_max_\`. New helper functions, constants and types may stand before it in the same block:

UPDATE FUNCTION \`name\`:
\`\`\`c
// The new definition, from its return type to its closing brace.
\`\`\`

To replace a variable or constant at file scope:

UPDATE VARIABLE \`name\`:
\`\`\`c
// The new definition, with its type and value.
\`\`\`

To give a struct more members:

ADD MEMBER TO \`name\`:
\`\`\`c
// Only the new members' declarations.
\`\`\`

The result has to build as it stands, so never shorten code with "..." or "unchanged". Put no code in a fence unless it is an edit.`;

/**
 * All that a writer is told before the source. It is the same for a whole round, so providers can cache it.
 * `networks` is the section on those, and `msquic` is the folder of the MsQuic in use.
 */
export async function briefOf(config: CampaignConfig, networks: string, msquic: string): Promise<string> {
  const { title, code } = targets[config.target];
  return [
    `You are improving the congestion controller ${title} of MsQuic, a QUIC stack written in C. The complete source to improve follows this brief.`,
    describeGoal(config),
    networks,
    await describeTransport(config.target, msquic),
    approach,
    answerSection(code),
  ].join('\n\n');
}
