// Among the rules: what each process may import. The order inside the core is in .dependency-cruiser.js.
import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';

const ban = (regex, message, allowTypeImports = false) => ({ regex, message, allowTypeImports });
const MAIN = '^#main/|/src-main/';

const node = ban(`^node:|^(${builtinModules.join('|')})$`, 'Only src-main runs on Node.');
const renderer = ban('/src-renderer/|^(vue|pinia)$|^@vue', 'Only the renderer knows the window.');
const sharp = ban('^sharp$', 'Only src-main/codecs imports sharp.');
const piscina = ban('^piscina$', 'Only src-main/jobs imports piscina.');
const electron = ban('^electron$', 'Under plain Node this starts a download. Pass the API in.', true);
const core = [node, renderer, sharp, piscina, ban(`${MAIN}|^electron$`, 'The core imports nothing from main.')];

/** One layer's bans, for `import ... from` and for `import()`. A later layer replaces an earlier one. */
const layer = (files, patterns) => ({
  files,
  rules: {
    '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
    'no-restricted-syntax': [
      'error',
      ...patterns.map(({ regex, message }) => ({
        selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
        message,
      })),
    ],
  },
});

export default typescript.config(
  { ignores: ['dist', 'release', 'test-results', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/essential'],
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser }, globals: globals.browser } },
  { files: ['*.js', 'examples/**', 'scripts/**', 'test/**'], languageOptions: { globals: globals.node } },
  { rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error', 'vue/no-v-html': 'error' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  {
    files: ['src-core/**'],
    rules: {
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Use a seeded source.' }],
    },
  },
  layer(['src-core/**'], core),
  layer(['src-main/**'], [renderer, sharp, piscina, electron]),
  layer(['src-main/codecs/**'], [renderer, piscina, electron]),
  layer(['src-main/jobs/**'], [renderer, sharp, electron]),
  layer(['src-main/desktop/{entry,preload}.ts'], [renderer, sharp, piscina]),
  layer(
    ['src-renderer/**'],
    [node, sharp, piscina, electron, ban(MAIN, 'The renderer takes only types from main.', true)],
  ),
);
