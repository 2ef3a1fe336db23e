import { defineRule } from './support/rule.js';

/** The dialect reports this rule's findings while a manual is read, through `job.report`. */
export const dialectUnsupported = defineRule({
  id: 'dialect-unsupported',
  level: 'warning',
  summary: 'A construct of AsciiDoc.py is not run or not supported.',
});
