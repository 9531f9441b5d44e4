import { expect, test } from '@jest/globals';
import { execaSync } from 'execa';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, parseAllDocuments } from 'yaml';
import { buildTools, findOnPath } from '../../emulator/toolchain/tools.ts';
import { scratch } from '../support/scratch.ts';

const read = (path) => readFileSync(path, 'utf8');
const testWith = (...tools) => (tools.every(findOnPath) ? test : test.skip);
const stagesOf = (args) => (args?.includes('--stages') ? args[args.indexOf('--stages') + 1].split(',') : []);
const stages = ['build', 'emulate', 'generate', 'select', 'verify', 'workflows'];
const services = Object.values(parse(read('deploy/compose/compose.yaml'), { merge: true }).services);
const kustomize = () => execaSync('kubectl', ['kustomize', 'deploy/kubernetes']).stdout;
const compose = [['docker', 'compose'], ['docker-compose']].find(
  ([tool, ...args]) => !execaSync(tool, [...args, 'version'], { reject: false }).failed,
);

test('the image gets every source folder and build tool, and does not run as root', () => {
  const dockerfile = read('deploy/Dockerfile');
  for (const folder of JSON.parse(read('tsconfig.json')).include)
    expect(read('.dockerignore')).toContain(`!${folder}\n`);
  for (const command of Object.values(buildTools)) expect(dockerfile).toContain(` ${command.split(' ').at(-1)}`);
  expect(dockerfile.match(/^USER .*/gm).at(-1)).toBe('USER 1000:1000');
});

test('Compose serves every stage, gives keys only to generate, and publishes only on loopback', () => {
  expect(services.flatMap(({ command }) => stagesOf(command)).sort()).toEqual(stages);
  const withKeys = services.filter((service) => service.env_file);
  expect(withKeys.flatMap(({ command }) => stagesOf(command))).toEqual(['workflows', 'generate', 'select']);
  expect(services.flatMap(({ ports = [] }) => ports.map((port) => port.split(':')[0]))).toEqual(
    Array(3).fill('127.0.0.1'),
  );
});

test('no image but our own is trusted to drop root', () => {
  const others = services.filter(({ image }) => !image.startsWith('ccforge:'));
  for (const { user } of others) expect(user).toMatch(/^(postgres|[1-9]\d*:\d+)$/);
});

(compose ? test : test.skip)('Compose accepts the file with both passwords, and not with one', () => {
  const cwd = scratch({ 'keys.env': '' });
  cpSync('deploy/compose/compose.yaml', join(cwd, 'compose.yaml'));
  const check = (env) => execaSync(compose[0], [...compose.slice(1), 'config', '-q'], { cwd, env, reject: false });
  expect(check({ CCFORGE_DB_PASSWORD: 'a', TEMPORAL_DB_PASSWORD: 'b' }).exitCode).toBe(0);
  expect(check({ CCFORGE_DB_PASSWORD: 'a', TEMPORAL_DB_PASSWORD: '' }).stderr).toContain('Set it in .env');
  expect(check({ CCFORGE_DB_PASSWORD: '', TEMPORAL_DB_PASSWORD: 'b' }).stderr).toContain('Set it in .env');
});

testWith('kubectl')('Kubernetes serves every stage from confined pods, with no Service or Secret', () => {
  const objects = parseAllDocuments(kustomize()).map((document) => document.toJS());
  expect(new Set(objects.map(({ kind }) => kind))).toEqual(new Set(['Namespace', 'NetworkPolicy', 'Deployment']));
  const pods = objects.filter(({ kind }) => kind === 'Deployment').map(({ spec }) => spec.template.spec);
  expect(pods.flatMap(({ containers }) => stagesOf(containers[0].args)).sort()).toEqual(stages);
  const containers = [{ securityContext: { allowPrivilegeEscalation: false } }];
  for (const pod of pods) expect(pod).toMatchObject({ securityContext: { runAsNonRoot: true }, containers });
});

testWith('kubectl', 'kubernetes-validate')("the manifests fit Kubernetes' schemas", () => {
  const manifests = join(scratch({ 'all.yaml': kustomize() }), 'all.yaml');
  expect(execaSync('kubernetes-validate', ['--strict', manifests]).exitCode).toBe(0);
});

testWith('hadolint')('hadolint has nothing to say', () => {
  expect(execaSync('hadolint', ['deploy/Dockerfile'], { reject: false })).toMatchObject({ exitCode: 0, stdout: '' });
});

testWith('systemd-analyze')('systemd understands the whole unit', () => {
  const result = execaSync('systemd-analyze', ['verify', 'deploy/systemd/ccforge-worker.service'], { reject: false });
  expect(result.stderr).not.toContain('ccforge');
  expect(result.exitCode).toBe(0);
});
