import { afterEach, expect } from '@jest/globals';
import { modelProposer } from '../../proposers/model/proposer.ts';
import { takeTurn } from '../../proposers/model/turn.ts';
import { ProposerFault } from '../../proposers/proposer.ts';
import { startModelServer } from './model-server.js';

const servers = [];
const originalEnvironment = { ...process.env };
let models = 0;

afterEach(async () => {
  process.env = { ...originalEnvironment };
  await Promise.all(servers.splice(0).map((server) => server.close()));
});

/** A stand-in server and a proposer that talks to it. Both last for one test, as do changes to the environment. */
export async function standIn(answer, settings = {}, timeouts = undefined) {
  const server = await startModelServer(answer);
  servers.push(server);
  const config = { model: `model-${++models}`, baseUrl: server.baseUrl, concurrency: 1, ...settings };
  const propose = (request = {}) =>
    modelProposer(config, timeouts).propose({
      prompt: 'Improve it.',
      seed: 7,
      signal: new AbortController().signal,
      ...request,
    });
  const turn = (conversation) =>
    takeTurn(config, { ...conversation, seed: 7, signal: new AbortController().signal }, timeouts);
  return { ...server, config, propose, turn };
}

export function respond(status, body, headers = {}) {
  return (_request, response) => {
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
  };
}

export const completion = (content, usage = undefined) => ({
  choices: [{ message: { content }, finish_reason: 'stop' }],
  usage,
});

/** The one-line fault that a proposal ends in, flattened. */
export async function faultOf(proposal) {
  const fault = await proposal.catch((error) => error);
  expect(fault).toBeInstanceOf(ProposerFault);
  expect(fault.message).toMatch(/^\P{Cc}{1,600}$/u);
  expect(fault.cause).toBeUndefined();
  return { message: fault.message, ...fault.details };
}
