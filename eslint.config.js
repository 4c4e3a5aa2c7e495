import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { readdirSync } from 'node:fs';
import tseslint from 'typescript-eslint';

/** The layers of src/, lowest first. A layer may import only from those before it. */
const LAYERS = [
  ['types'],
  ['copy'],
  ['engine'],
  ['generators'],
  ['builder'],
  ['clone', 'faker', 'schema'],
  ['command', 'entries'],
];

const above = (level) => LAYERS.slice(level + 1).flatMap((names) => names.map((name) => `**/${name}/*`));
const forbid = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const layerRules = LAYERS.slice(0, -1).map((layer, level) =>
  forbid(
    layer.map((name) => `src/${name}/**`),
    above(level),
  ),
);

/** Everything in src/engine beside the core is a feature. The core imports none, and names no part of one. */
const FEATURES = readdirSync(new URL('src/engine', import.meta.url))
  .filter((name) => name !== 'core')
  .map((name) => (name.endsWith('.ts') ? name.replace(/ts$/, 'js') : `${name}/*`));
const FEATURE_WORDS =
  /^(belongsTo|hasMany|addList|holdList|isLink|onCreate|afterCreate|using|reused?|union|unique|updater|edit|redraw|revises)$/;

/** One step to a statement: nothing is assigned or counted in the middle of other work. */
const HIDDEN_STEPS = [
  { selector: 'SequenceExpression', message: 'Write each step as a statement.' },
  {
    selector: ':not(ExpressionStatement, ForStatement) > :matches(AssignmentExpression, UpdateExpression)',
    message: 'Assign in a statement of its own, and then use the value.',
  },
];

const coreRules = [
  forbid(['src/engine/core/*'], [...above(2), ...FEATURES.map((name) => `../${name}`)]),
  forbid(['src/engine/core/*/*'], [...above(2), ...FEATURES.map((name) => `../../${name}`)]),
  {
    files: ['src/engine/core/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...HIDDEN_STEPS,
        {
          selector: `Identifier[name=${FEATURE_WORDS}], Literal[value=${FEATURE_WORDS}]`,
          message: 'This belongs to a feature. Reach it through a seam in state.ts.',
        },
      ],
    },
  },
];

/** The features that build on one another, lowest first. */
const FEATURE_LAYERS = ['saving', 'outputs', 'looks', 'relations'];

const featureRules = FEATURE_LAYERS.map((name, level) => {
  const allowed = FEATURE_LAYERS.slice(0, level).map((lower) => `${lower}/*`);
  const others = FEATURES.filter((feature) => !allowed.includes(feature));
  return forbid([`src/engine/${name}/**`], [...above(2), ...others.map((feature) => `../${feature}`)]);
});

export default defineConfig(
  { ignores: ['dist', '.scratch'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': ['error', ...HIDDEN_STEPS],
    },
  },
  layerRules,
  coreRules,
  featureRules,
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  { files: ['**/*.cjs', '**/jest.test.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
