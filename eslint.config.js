import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import typescript from 'typescript-eslint';

/** From the top down. A folder imports only from those after it. */
const LAYERS = ['src', 'workers', 'subdomains', 'transmission', 'equations', 'numerics'];

const importDirection = LAYERS.map((layer, index) => ({
  target: layer,
  from: [...LAYERS.slice(0, index), 'bench', 'scripts', 'test'],
  message: `${layer}/ may import only from the folders below it; see docs/architecture.md.`,
}));

export default defineConfig(
  { ignores: ['dist', '.test-modules'] },
  js.configs.recommended,
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strict],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      eqeqeq: 'error',
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones: importDirection }],
    },
  },
  {
    files: [...LAYERS, 'bench', 'scripts'].map((folder) => `${folder}/**/*.ts`),
    // AssemblyScript has a type checker of its own.
    ignores: ['numerics/kernels/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: LAYERS.slice(1).map((layer) => `${layer}/**/*.ts`),
    rules: {
      'no-console': 'error',
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(node:)?fs', message: 'The file system stays in src/.' }] },
      ],
    },
  },
);
