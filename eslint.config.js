import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['artifacts/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: 'error',
      'max-len': ['error', 130],
      'max-lines': ['error', 300],
      'no-var': 'error',
      'prefer-const': 'error',

      // Users' text must stay text, so nothing is ever parsed as HTML.
      'no-restricted-properties': ['error', ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({ property }))],
    },
  },
];
