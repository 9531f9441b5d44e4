/** A mistake that the user can fix. Its message names the cause and the fix, and is shown without a stack. */
export class UserError extends Error {
  override readonly name = 'UserError';
}
