import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/. Each may import only from those before it. */
const layers = ['support', 'algebra', 'link', 'homotopy', 'flow', 'cube', 'scan', 'pipeline', 'report', 'cli'];

/** The two methods check each other, so they share no framing code; and the calculus knows nothing of links. */
const alsoForbidden = { scan: ['flow', 'cube'], flow: ['link'] };

const layerRules = layers.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [...layers.slice(index + 1), ...(alsoForbidden[layer] ?? [])].map((other) => `**/../${other}/*`) },
    ],
  },
}));

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**', 'workers/**', 'bench/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layerRules,
);
