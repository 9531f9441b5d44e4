export * from 'ccforge/workflows';

/** A workflow of your own, on the same worker. */
export async function announce(best) {
  return `The best candidate is ${best.id}, from ${best.proposer}.`;
}
