import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The layers of src/, lowest first. A layer may import only from those before it. */
const LAYERS = [
  ['types'],
  ['copy'],
  ['engine'],
  ['generators'],
  ['builder'],
  ['clone', 'faker', 'schema'],
  ['entries'],
];

const layerRules = LAYERS.slice(0, -1).map((layer, level) => ({
  files: layer.map((name) => `src/${name}/**`),
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: LAYERS.slice(level + 1).flatMap((names) => names.map((name) => `**/${name}/*`)) },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', '.scratch'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layerRules,
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  { files: ['**/*.cjs', '**/jest.test.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
