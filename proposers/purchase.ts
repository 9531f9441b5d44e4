import { setTimeout as sleep } from 'node:timers/promises';
import { commitInGroup } from '../store/group-commit.ts';
import {
  type Account,
  type Charge,
  leaseMs,
  noCharge,
  renew,
  type Reservation,
  reserve,
  settle,
  type Settlement,
  type AccountState,
  accountStateOf,
  stopSpender,
} from '../store/spending.ts';
import type { Database } from '../store/tables.ts';
import { isOnProbation, reasonToStop } from './fruitless.ts';
import type { Price } from './kind.ts';
import { type Proposal, ProposerFault, type Usage } from './proposer.ts';
import type { RequestScheduler } from './scheduler.ts';
import type { ProposerServices } from './services.ts';

/** One reply to buy, for a slot of a round or for a pair that the judge rates. */
export interface Order {
  account: Account;
  budgetUsd: number | undefined;
  price: Price;
  prompt: string;
  /** No request starts after this. One that has been sent goes on, and its reply is kept. */
  cancelled: AbortSignal;
  /** Waits until the proposer's limit on its rate allows a request. */
  pace(): Promise<void>;
  ask(signal: AbortSignal): Promise<Proposal>;
  /** Why a reply is of no use, as a sentence, if that shows without building it. */
  flawOf(proposal: Proposal): string | undefined;
  /** Stores the reply, in the transaction that books it. */
  keep(change: Database, proposal: Proposal, flaw: string | undefined): Promise<void>;
  /** What the log says, ahead of the reason, if this request stops its proposer. */
  stopNotice: string;
}

/** The slot is filled, the budget allows no request, or the proposer is stopped. */
export type Purchased = 'stored' | 'spent' | 'stopped';

interface Outcome extends Omit<Settlement, 'stored'> {
  proposal?: Proposal;
  /** Why it gave no answer. */
  flaw?: string;
  /** Its proposer cannot go on. */
  fatal?: boolean;
  /** To be thrown, so that the request is made again. */
  error?: unknown;
}

const waitForTurnMs = 250;
const waitForStoreMs = 1000;

const mostUsdOf = ({ price, prompt }: Order): number => price.mostUsd(prompt);

/** Gets one reply and stores it, within the budget. It throws a fault that may heal. */
export async function purchase(
  services: ProposerServices,
  scheduler: RequestScheduler,
  order: Order,
): Promise<Purchased> {
  const { db } = services;
  const reservation = await waitForReservation(db, order);
  if (typeof reservation === 'string') return reservation;
  // A renewal that fails is made up for by the next.
  const renewing = setInterval(() => void renew(db, reservation).catch(() => undefined), leaseMs / 4);
  try {
    const outcome = await request(scheduler, order);
    const stopped = await bookPatiently(services, scheduler.abandoned, order, reservation, outcome);
    if (outcome.proposal) return 'stored';
    if (stopped) return 'stopped';
    throw outcome.error;
  } finally {
    clearInterval(renewing);
  }
}

async function waitForReservation(db: Database, order: Order): Promise<Reservation | 'spent' | 'stopped'> {
  const { account, budgetUsd = Infinity, cancelled } = order;
  const mostUsd = mostUsdOf(order);
  function objection(state: AccountState): 'stopped' | 'spent' | 'wait' | undefined {
    if (state.stopped !== null) return 'stopped';
    if (isOnProbation(state) && state.inFlight > 0) return 'wait';
    const leftUsd = budgetUsd - state.goneUsd - mostUsd;
    if (leftUsd < 0) return 'spent';
    // It may fit once the requests in flight have cost less than their most.
    return mostUsd > 0 && leftUsd < state.heldUsd ? 'wait' : undefined;
  }
  for (;;) {
    await order.pace();
    const answer = await reserve(db, account, mostUsd, objection);
    if (answer !== 'wait') return answer;
    await sleep(waitForTurnMs, undefined, { signal: cancelled });
  }
}

async function request(scheduler: RequestScheduler, order: Order): Promise<Outcome> {
  const { price, cancelled } = order;
  const mostUsd = mostUsdOf(order);
  if (cancelled.aborted) return { charge: noCharge, error: cancelled.reason };
  let proposal: Proposal;
  try {
    proposal = await scheduler.send(mostUsd, order.ask);
  } catch (error) {
    if (error instanceof ProposerFault) return outcomeOfFault(error, price);
    const paidInVain = mostUsd > 0 && !scheduler.abandoned.aborted;
    return { charge: 'unknown', error, ...(paidInVain && { result: 'fruitless', flaw: String(error) }) };
  }
  const flaw = order.flawOf(proposal);
  return { proposal, flaw, charge: chargeOf(price, proposal.usage), result: flaw ? 'fruitless' : 'answer' };
}

function outcomeOfFault(fault: ProposerFault, price: Price): Outcome {
  const { heals, billed, usage, promptFlagged } = fault.details;
  const charge = usage ? chargeOf(price, usage) : billed ? 'unknown' : noCharge;
  const paid = { charge, flaw: fault.message, result: usage || billed ? 'fruitless' : undefined } as const;
  return promptFlagged ? { ...paid, proposal: { text: '', cut: true } } : { ...paid, fatal: !heals, error: fault };
}

function chargeOf(price: Price, usage: Usage = { inputTokens: 0, outputTokens: 0 }): Charge {
  return { inputTokens: usage.inputTokens, outputTokens: usage.outputTokens, usd: price.usdFor(usage) };
}

/** Failing here would buy the reply again, so it is held until the store takes it. True if it stopped the proposer. */
async function bookPatiently(
  { db, log }: ProposerServices,
  abandoned: AbortSignal,
  order: Order,
  reservation: Reservation,
  outcome: Outcome,
): Promise<boolean> {
  const { campaign } = order.account;
  for (;;) {
    try {
      const stop = await commitInGroup(db, (change) => book(change, order, reservation, outcome));
      if (stop?.first) log.error({ campaign }, `${order.stopNotice} ${stop.reason}`);
      return stop !== undefined;
    } catch (error) {
      const held = outcome.proposal ? 'a reply' : "a failed request's cost";
      log.warn({ campaign }, `Holding ${held} until the store takes it: ${String(error)}`);
      await sleep(waitForStoreMs, undefined, { signal: abandoned });
    }
  }
}

async function book(
  change: Database,
  order: Order,
  reservation: Reservation,
  { proposal, flaw, fatal, charge, result }: Outcome,
): Promise<{ reason: string; first: boolean } | undefined> {
  const { account, budgetUsd = Infinity } = order;
  if (!(await settle(change, reservation, { charge, result, stored: proposal !== undefined }))) return undefined;
  if (proposal) await order.keep(change, proposal, flaw);
  if (flaw === undefined || !(fatal || result || proposal)) return undefined;
  const state = await accountStateOf(change, account);
  const affordsAnother = state.goneUsd + mostUsdOf(order) <= budgetUsd;
  const reason = fatal ? flaw : reasonToStop(state, flaw, { paid: result !== undefined, affordsAnother });
  return reason === undefined ? undefined : { reason, first: await stopSpender(change, account, reason) };
}
