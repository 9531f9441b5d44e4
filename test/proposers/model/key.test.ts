import { expect, test } from '@jest/globals';
import { missingKey } from '../../../proposers/model/key.ts';
import { faultOf, respond, standIn } from '../../support/model.ts';

const key = 'test-key/0123456789';
const keyed = { apiKeyEnv: 'TEST_MODEL_KEY' };

test('the key is read at each request, and a missing one sends nothing', async () => {
  const { propose, requests } = await standIn(() => 'ok', keyed);
  const message = expect.stringContaining('TEST_MODEL_KEY is not set');
  expect(await faultOf(propose())).toEqual({ heals: false, message });
  process.env.TEST_MODEL_KEY = `${key}\n`;
  await propose();
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([`Bearer ${key}`]);
});

test("nothing of OpenAI's variables reaches another server", async () => {
  const other = await standIn(() => 'wrong server');
  for (const name of ['API_KEY', 'ADMIN_KEY', 'ORG_ID', 'PROJECT_ID']) process.env[`OPENAI_${name}`] = 'private';
  process.env.OPENAI_CUSTOM_HEADERS = 'X-Team: private\nAuthorization: private';
  process.env.OPENAI_BASE_URL = other.baseUrl;
  const { propose, requests } = await standIn(() => 'ok');
  expect((await propose()).text).toBe('ok');
  expect(JSON.stringify(requests)).not.toMatch(/private|authorization/);
});

test('the early check knows which variable a model needs', () => {
  delete process.env.OPENAI_API_KEY;
  delete process.env.OPENAI_BASE_URL;
  expect(missingKey({ model: 'm' })).toContain('OPENAI_API_KEY is not set');
  expect(missingKey({ model: 'm', baseUrl: 'https://api.openai.com/v1/' })).toContain('OPENAI_API_KEY');
  expect(missingKey({ model: 'm', baseUrl: 'https://api.openai.com.example/v1' })).toBeUndefined();
  process.env.OPENAI_API_KEY = 'two\nlines';
  expect(missingKey({ model: 'm' })).toMatch(/^OPENAI_API_KEY holds spaces/);
  process.env.OPENAI_API_KEY = key;
  expect(missingKey({ model: 'm' })).toBeUndefined();
  process.env.OPENAI_BASE_URL = 'https://gateway.example/v1';
  expect(missingKey({ model: 'm' })).toContain('OPENAI_BASE_URL names another server');
});

test.each([
  [401, { error: { message: `Bad key ${key}, or ${encodeURIComponent(key)}, or test-k******6789` } }],
  [500, `${'x '.repeat(141)}${key}`],
  [200, { error: key }],
  [200, `<title>${key}</title>`],
])('a key that is echoed with status %s is scrubbed', async (status, body) => {
  process.env.TEST_MODEL_KEY = key;
  const { message } = await faultOf((await standIn(respond(status, body), keyed)).propose());
  expect(message).toContain('[key]');
  expect(message).not.toContain('test-k');
});

test('a key is scrubbed from the reply, across chunks too, but a placeholder leaves code alone', async () => {
  const padding = 'x'.repeat(395);
  const { propose } = await standIn(() => padding + key, keyed);
  process.env.TEST_MODEL_KEY = key;
  expect((await propose()).text).toBe(`${padding}[key]`);
  process.env.TEST_MODEL_KEY = 'x';
  expect((await propose()).text).toBe(padding + key);
});

test.each([302, 307])('a redirect of %s to another server is not followed', async (status) => {
  process.env.TEST_MODEL_KEY = key;
  const other = await standIn(() => 'ok');
  const { propose } = await standIn(respond(status, '', { location: `${other.baseUrl}/chat/completions` }), keyed);
  expect(await faultOf(propose())).toMatchObject({ heals: false, message: expect.stringContaining(other.baseUrl) });
  expect(other.requests).toEqual([]);
});

test('a redirect within the server is followed, but not in circles', async () => {
  const moved = respond(308, '', { location: '/v2' });
  const once = await standIn((request, response) => (request.url === '/v2' ? 'ok' : moved(request, response)));
  expect((await once.propose()).text).toBe('ok');
  expect(await faultOf((await standIn(moved)).propose())).toMatchObject({ heals: false });
});
