import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { executeChild, sleep, type Workflow, workflowInfo, type WorkflowResultType } from '@temporalio/workflow';

/** Runs a child whose id is its place under this workflow, such as `NAME@STORE/round-2`. */
export async function runChild<Child extends Workflow>(
  child: Child,
  place: string,
  args: Parameters<Child>,
): Promise<WorkflowResultType<Child>> {
  for (;;) {
    try {
      const workflowId = `${workflowInfo().workflowId}/${place}`;
      return (await executeChild<Workflow>(child, { workflowId, args })) as WorkflowResultType<Child>;
    } catch (error) {
      // The children of a workflow that has just been replaced outlive it by a moment.
      if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
      await sleep('1 second');
    }
  }
}
