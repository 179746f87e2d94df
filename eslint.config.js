import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const INSIDE_AN_EXPRESSION = ':not(ExpressionStatement, ForStatement, ForStatement > SequenceExpression)';
const ONE_STEP_A_STATEMENT = [
  `${INSIDE_AN_EXPRESSION} > :matches(AssignmentExpression, UpdateExpression)`,
  'AssignmentExpression[left.type="ArrayPattern"][right.type="ArrayExpression"]',
  'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
].map((selector) => ({ selector, message: 'Give each assignment a statement to itself.' }));

export default defineConfig(
  { ignores: ['dist', '.releases', '.python'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // The library's option types are interfaces that only extend a type made from the schema.
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'with-single-extends' }],
      'no-nested-ternary': 'error',
      'no-restricted-syntax': ['error', ...ONE_STEP_A_STATEMENT],
    },
  },
);
