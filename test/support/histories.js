/** Every workflow on a server, with its history. */
export async function* historiesOf(client) {
  for await (const { workflowId, runId, type } of client.workflow.list()) {
    yield { workflowId, type, history: await client.workflow.getHandle(workflowId, runId).fetchHistory() };
  }
}
