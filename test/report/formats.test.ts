import { describe, expect, test } from 'vitest';
import { excerptOf } from '../../src/report/excerpt.js';
import { renderJson } from '../../src/report/json.js';
import { reportOf } from '../../src/report/report.js';
import { renderSarif } from '../../src/report/sarif.js';
import { renderText } from '../../src/report/text.js';
import { renderWorkflowCommands } from '../../src/report/workflow.js';
import { sampleFinding } from '../support/findings.js';
import { BROKEN_XREF, REPORT } from './sample.js';

const placeless = sampleFinding('limit-exceeded', {}, 'It took too long.');
const hostile = sampleFinding(
  'asciidoc',
  { path: '::a,b\n%.adoc' },
  'x\n::error::y \x1b[2J\x9b ##[error]z 100%',
);

describe('text', () => {
  test('shows each line with a caret, and ends with the verdict', () => {
    expect(renderText(REPORT, { fixCommand: 'galley check --fix' })).toBe(
      [
        'lib/a.i:3:6  notice  No manual quotes the tag "b".  tag-unused',
        '',
        'manual/ch 5.adoc:100:5  error  No section is titled "Exits". Did you mean "EXITs"?  xref-unresolved',
        '  100 | See <<Exits>>.',
        '      |     ^',
        '',
        'What changes for readers',
        '  manual/book.adoc',
        '    Runtime Messages  changed by lib/a.i',
        '',
        '1 new error and 1 new notice. 3 findings were there before, and do not count. 1 of these can be fixed with: galley check --fix',
        '',
      ].join('\n'),
    );
  });

  test('colour adds nothing but colour', () => {
    const coloured = renderText(REPORT, { colour: true });
    expect(coloured).toContain('\x1b[1;31merror\x1b[0m');
    expect(coloured.replace(new RegExp(`${'\x1b'}\\[[\\d;]+m`, 'g'), '')).toBe(renderText(REPORT));
  });

  test.each([
    ['\ta\tb', 4, '    a    b', 9],
    ['日本 😀 e\u0301x', 8, '日本 😀 e\u0301x', 9],
    ['end \t', 4, 'end·→', 3],
    ['\x1b[2J\x9bx', 6, '␛[2J\\x9Bx', 8],
    ['short', 9, 'short', 5],
    [`${'a'.repeat(5000)}X${'b'.repeat(5000)}`, 5001, `…${'a'.repeat(60)}X${'b'.repeat(35)}…`, 61],
  ])('the caret stands under its character (%#)', (line, column, text, caret) => {
    expect(excerptOf(line, column)).toEqual({ text, caret });
  });
});

test('JSON has the fixed shape and no more', () => {
  expect(JSON.parse(renderJson({ ...REPORT, findings: [BROKEN_XREF, placeless] }))).toStrictEqual({
    findings: [
      {
        rule: 'xref-unresolved',
        severity: 'error',
        path: 'manual/ch 5.adoc',
        line: 100,
        column: 5,
        message: BROKEN_XREF.message,
      },
      {
        rule: 'limit-exceeded',
        severity: 'error',
        path: null,
        line: null,
        column: null,
        message: placeless.message,
      },
    ],
    existing: 3,
    changes: [{ manual: 'manual/book.adoc', section: 'Runtime Messages', causes: ['lib/a.i'] }],
  });
});

test('SARIF names each rule and place, and tells repeats apart', () => {
  const findings = [...REPORT.findings, { ...BROKEN_XREF, line: 7 }, placeless];
  const { version, runs } = JSON.parse(renderSarif({ ...REPORT, findings }));
  const [{ results, tool }] = runs;
  expect(version).toBe('2.1.0');
  expect(results.map((result: any) => [tool.driver.rules[result.ruleIndex].id, result.level])).toEqual([
    ['tag-unused', 'note'],
    ['xref-unresolved', 'error'],
    ['xref-unresolved', 'error'],
    ['limit-exceeded', 'error'],
  ]);
  expect(results[1].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: 'manual/ch%205.adoc' },
    region: { startLine: 100, startColumn: 5 },
  });
  expect(new Set(results.map((result: any) => result.partialFingerprints['galley/v1'])).size).toBe(4);
});

test('each finding is one workflow command', () => {
  expect(renderWorkflowCommands(reportOf([hostile, placeless]))).toBe(
    '::warning file=%3A%3Aa%2Cb%0A%25.adoc,line=1,col=1,title=asciidoc::x%0A::error::y ␛[2J\\x9B ##\\[error]z 100%25\n' +
      '::error title=limit-exceeded::It took too long.\n',
  );
});

test.each([renderText, renderJson, renderSarif])('%o prints no control character or command', (render) => {
  expect(render(reportOf([hostile]))).not.toMatch(/[^\P{Cc}\n]|^\s*::|##\[/mu);
});

test('JSON keeps such text exactly', () => {
  expect(JSON.parse(renderJson(reportOf([hostile]))).findings[0].message).toBe(hostile.message);
});
