import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';
import { importDirections } from './scripts/lint/import-directions.mjs';

export default defineConfig(
  globalIgnores(['dist/', 'test/fixtures/']),
  js.configs.recommended,
  {
    // The type checker knows Node's globals, and checks these files too.
    files: ['**/*.{js,mjs}'],
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['rplugin/**/*.js', 'bin/*.js'],
    languageOptions: { sourceType: 'commonjs' },
  },
  {
    files: ['test/**/*.ts', '*.mts'],
    extends: [typescript.configs.recommended],
  },
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/restrict-template-expressions': [
        'error',
        { allowAny: false, allowBoolean: false, allowNullish: false, allowNumber: true, allowRegExp: false },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { local: { rules: { 'import-directions': importDirections } } },
    rules: {
      'local/import-directions': 'error',
      // The host's stdout is the RPC channel.
      'no-console': 'error',
    },
  },
  {
    rules: {
      'max-lines': ['error', 350],
      // Terminal escape sequences are this project's daily input.
      'no-control-regex': 'off',
    },
  },
);
