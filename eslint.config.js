import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const layers = [
  'campaign',
  'statistics',
  'traces',
  'scenarios',
  'store',
  'emulator',
  'candidates',
  'evaluation',
  'proposers',
  'search',
  'activities',
  'workflows',
  'workers',
  'report',
  'cli',
];
const restricted = (patterns) => ({ '@typescript-eslint/no-restricted-imports': ['error', { patterns }] });
const forbid = (folder, patterns) => ({ files: [`${folder}/**/*.ts`], rules: restricted(patterns) });
const importsOf = (folders) => `^(\\.\\./)+(${folders.join('|')})/`;

export default typescript.config(
  { ignores: ['dist', '.ccforge'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: layers.map((layer) => `${layer}/**/*.ts`),
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layers
    .slice(0, -1)
    .map((layer, index) =>
      forbid(layer, [{ regex: importsOf(layers.slice(index + 1)), message: 'Imports point up the list of layers.' }]),
    ),
  // The one exception: the campaign file's keys for proposers come from the list of their kinds.
  forbid('campaign', [
    { regex: `${importsOf(layers.slice(1))}(?!kinds\\.ts)`, message: 'Imports point up the list of layers.' },
  ]),
  {
    files: [
      'proposers/{kind,kinds}.ts',
      'proposers/*/kind.ts',
      'proposers/model/{apis,conversation,cost,extra-body,key}.ts',
    ],
    rules: restricted([
      {
        regex: '^(?!node:|.*/(kind|secrets|apis|conversation|cost|extra-body|key)\\.ts$)',
        allowTypeImports: true,
        message: 'Every command loads this file. Import the rest inside `load`.',
      },
    ]),
  },
  forbid('workflows', [
    {
      regex: importsOf(layers.filter((layer) => !['campaign', 'activities'].includes(layer))),
      message: "Workflows import campaign/ and the activities' types only.",
    },
    { regex: importsOf(['activities']), allowTypeImports: true, message: 'Import only the types of activities.' },
  ]),
);
