import { defineRule } from './support/rule.js';

/** Only a renderer knows what it cannot show, so the formats report this rule's findings, through `job.report`. */
export const formatUnsupported = defineRule({
  id: 'format-unsupported',
  level: 'warning',
  summary: 'An output format cannot show something in full.',
});
