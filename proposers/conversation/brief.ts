import { hasRequirements } from '../../campaign/requirements.ts';
import type { Setup } from '../../campaign/setup.ts';
import type { Conversation } from '../../store/conversations.ts';
import { listing } from '../listing.ts';
import { bestCall } from './versions.ts';

const onRequirements =
  'Each answer begins with the requirements that the version breaks. It judges the limits on the sample, and takes a ' +
  'few runs of every required scenario, so leave room: the campaign takes more runs, on other seeds. The best version ' +
  `is the one with the most gain once each breach has been paid for. A run of any scenario can be shown over time.`;

/** The section of the brief that says what a measurement gives. `instructions` say how to take one, and to answer. */
export function measuringSection(
  quota: number,
  instructions: string,
  { config, heldOut }: Pick<Setup, 'config' | 'heldOut'>,
): string {
  const holdsOut = heldOut.length > 0;
  return `# Measuring

You can measure your ideas before you answer. Your quota is ${quota}, and every call counts, also one that does not compile. Use it: start from what the figures show, change one thing at a time, and keep what gains.

A call takes a few seconds. It compiles a version and runs it on a sample of the conditions, each of which is a trace with an RTT and a queue. A queue of 1 BDP holds what its kind of network typically carries in one RTT. The call answers with the compiler's errors, or with the objective against stock, against the parent, which is the source above, and against your best version so far. It does not run the sanitizers. Every call has the same sample and seeds, so versions compare. Your reply will be judged on other seeds${holdsOut ? ' and further traces' : ''}, so a gain that lies within its interval, or that fits only this sample, is worth nothing.

${hasRequirements(config) ? `${onRequirements}\n\n` : ''}A call can also show one download over time. To see the controller's own state there, put \`CCFORGE_RECORD("Name", value);\` wherever it has a value worth seeing, for up to 8 names. That changes no result, and may stay in your reply.

${instructions}

End with these two lines. Later authors get the note, so say what helped, what did not, and what you would try next.

Idea: your reply's idea, in one line
Note: what you learned, in at most 500 characters`;
}

/** For a turn that starts over after it has measured: what it had found. Otherwise it is empty. */
export function earlierWorkSection(conversation: Conversation): string {
  const { calls } = conversation;
  if (calls.length === 0) return '';
  const best = bestCall(conversation);
  return [
    '\n# You were interrupted',
    `An earlier try at this task used ${calls.length} of the quota. The files are the parent's again.`,
    ...(best ? [listing('Its best version', 'diff', best.patch), listing('It measured', 'text', best.answer!)] : []),
    '',
  ].join('\n\n');
}
