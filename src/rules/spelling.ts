import { defineRule } from './support/rule.js';

export const spelling = defineRule({
  id: 'spelling',
  level: 'off',
  summary: 'A word is in no dictionary.',

  checkChange: async (context) => (await import('./spelling/check.js')).checkSpelling(context),
});
