import { namesSecret } from '../../campaign/secrets.ts';
import { isRecord } from './conversation.ts';

/** The conversation and the budget's bound rest on these. */
const ownFields = [
  'model',
  'messages',
  'input',
  'tools',
  'tool_choice',
  'stream',
  'n',
  'background',
  'conversation',
  'previous_response_id',
];
const limit = /^(max_(completion_|output_)?tokens|n_predict)$/;

/** The rest of a sentence that starts with `extraBody`, if it has a field that it must not. */
export function mistakeInExtraBody(extraBody: Record<string, unknown> = {}): string | false {
  const names = Object.keys(extraBody);
  if (names.some(namesSecret)) return 'must not hold a key. Name a variable that holds the key with apiKeyEnv.';
  const limiting = names.find((name) => limit.test(name));
  if (limiting) return `must not set ${limiting}. Use maxTokens, which the budget counts on.`;
  const own = names.find((name) => ownFields.includes(name));
  return own !== undefined && `must not set ${own}, which ccforge controls. Take it out.`;
}

/** The user's fields win. An object is merged into ccforge's of the same name, and null takes a field out. */
export function withExtraBody(body: object, extraBody: Record<string, unknown> = {}): object {
  const merged: Record<string, unknown> = { ...body };
  for (const [name, value] of Object.entries(extraBody)) {
    const own = merged[name];
    merged[name] = isRecord(own) && isRecord(value) ? withExtraBody(own, value) : (value ?? undefined);
  }
  return merged;
}
