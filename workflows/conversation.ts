import { CancellationScope, isCancellation, setCurrentDetails } from '@temporalio/workflow';
import type { ConversationRef, Lane, Standing } from '../campaign/conversation.ts';
import type { CampaignRef, Halt } from '../campaign/work.ts';
import { runChild } from './child.ts';
import { stage } from './stages.ts';
import { inWindow } from './window.ts';

/** One reply by a proposer that measures its ideas first. It takes up wherever the store says that it stands. */
export async function ccforgeConversation(
  ref: CampaignRef,
  conversation: ConversationRef,
  callsWithinTurn: boolean,
): Promise<Halt | null> {
  // One at a time, since each answer says which version is the best so far.
  async function measure(calls: number[]): Promise<void> {
    for (const call of calls) {
      const gain = await stage(ref, 'emulate', `measure call ${call}`).measureCall(conversation, call);
      setCurrentDetails(
        `Call ${call} ${gain === null ? 'gave nothing that can win' : `gained ${gain.toFixed(3)} on the parent`}.`,
      );
    }
  }

  async function measureAsAsked(): Promise<never> {
    for (;;) await measure(await stage(ref, 'generate', 'wait for ./measure').awaitCalls(conversation));
  }

  async function takeTurn(turn: number): Promise<Standing> {
    const summary = callsWithinTurn ? 'run the command' : `turn ${turn + 1}`;
    const taking = stage(ref, 'generate', summary).takeTurn(conversation, turn);
    if (!callsWithinTurn) return taking;
    const scope = new CancellationScope();
    const measuring = scope.run(measureAsAsked).catch((error: unknown) => {
      if (!isCancellation(error)) throw error;
      return taking;
    });
    return Promise.race([taking, measuring]).finally(() => scope.cancel());
  }

  let standing = await stage(ref, 'generate', 'write the brief').openConversation(conversation);
  await measure(standing.waiting);
  while (standing.state === 'open') {
    standing = await takeTurn(standing.turns);
    await measure(standing.waiting);
  }
  if (standing.state === 'ended') await stage(ref, 'build', 'choose the reply').closeConversation(conversation);
  return standing.halt;
}

/** Holds each proposer's conversations, as many at once as its concurrency. `pass` keeps second tries' ids apart. */
export async function holdConversations(ref: CampaignRef, lanes: Lane[], pass: number): Promise<Halt | null> {
  let halt: Halt | null = null;
  const holding = lanes.map(({ conversations, concurrency, callsWithinTurn }) => {
    const hold = async (conversation: ConversationRef): Promise<void> => {
      const place = `conversation-${conversation.slot}${pass > 1 ? `.${pass}` : ''}`;
      const own = await runChild(ccforgeConversation, place, [ref, conversation, callsWithinTurn]);
      halt ??= own;
    };
    return inWindow(conversations, concurrency, hold, () => halt !== null);
  });
  await Promise.all(holding);
  return halt;
}
