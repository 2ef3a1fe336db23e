import { defineRule } from './support/rule.js';

/** Only a renderer can tell, so `src/figures` reports this rule's findings while a manual is read. */
export const diagramInvalid = defineRule({
  id: 'diagram-invalid',
  level: 'error',
  summary: 'A diagram or a formula has a fault in its source.',
});
