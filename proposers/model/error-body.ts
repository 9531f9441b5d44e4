import { parseJson } from './conversation.ts';

/** An error that a server put in the body of a response with status 200. */
export class ErrorInBody extends Error {
  constructor(
    readonly body: string,
    readonly afterText: boolean,
  ) {
    super('The server reported an error.');
  }
}

/** A response whose status is not 2xx, with the start of its body. */
export class ErrorStatus extends Error {
  constructor(
    readonly status: number,
    readonly body: string,
    readonly headers: Headers,
  ) {
    super(`The server answered with status ${status}.`);
  }
}

/** The server's own words, out of OpenAI's shape of an error, those of other servers, a web page or plain text. */
export function errorMessageIn(body: string): string {
  if (/^\s*</.test(body)) return /<(?:title|h1)\b[^<>]*>([^<]+)/i.exec(body)?.[1]?.trim() ?? 'a page with no title';
  return messageOf(parseJson(body)) ?? (body.trim() || 'no reason given');
}

/** The HTTP status that a gateway reports inside an error. */
export function statusIn(body: string): number | undefined {
  const status = /"(?:code|status|status_code)"\s*:\s*"?([45]\d\d)\b/.exec(body)?.[1];
  return status === undefined ? undefined : Number(status);
}

function messageOf(value: unknown): string | undefined {
  const record: unknown = Array.isArray(value) ? value[0] : value;
  if (typeof record !== 'object' || record === null) return undefined;
  const fields = record as Record<string, unknown>;
  const own = [fields.message, fields.detail, fields.error].find((field) => typeof field === 'string' && field !== '');
  return (own as string | undefined) ?? messageOf(fields.error);
}
