import { fileDiff, proseDiff } from '../../src/report/diff.js';
import { excerptOf } from '../../src/report/excerpt.js';
import type { Report } from '../../src/report/report.js';
import { sampleFinding } from '../support/findings.js';

export const BROKEN_XREF = {
  ...sampleFinding(
    'xref-unresolved',
    { path: 'manual/ch 5.adoc', line: 100, column: 5 },
    'No section is titled "Exits". Did you mean "EXITs"?',
    { fix: { kind: 'replace', line: 100, column: 7, from: 'Exits', to: 'EXITs' } },
  ),
  excerpt: excerptOf('See <<Exits>>.', 5),
};

/** A report with something of every kind. */
export const REPORT: Report = {
  findings: [
    sampleFinding('tag-unused', { path: 'lib/a.i', line: 3, column: 6 }, 'No manual quotes the tag "b".'),
    BROKEN_XREF,
  ],
  compared: true,
  existing: 3,
  changes: [
    {
      manual: 'manual/book.adoc',
      section: 'Runtime Messages',
      id: '_runtime_messages',
      kind: 'changed',
      causes: ['lib/a.i'],
      diff: proseDiff('It prints:\nUn café.', 'It prints:\nUn thé.'),
    },
  ],
  sources: [{ path: 'lib/a.i', encoding: 'iso-8859-1', diff: fileDiff('Un café.\n', 'Un thé.\n') }],
  archive: { added: ['lib/new.i'], removed: ['lib/old.i'] },
  configChanged: true,
};
