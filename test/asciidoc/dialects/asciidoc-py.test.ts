import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluateCondition } from '../../../src/asciidoc/dialects/asciidoc-py/conditions.js';
import { translateFile } from '../../../src/asciidoc/dialects/asciidoc-py/translator.js';
import { planBuild } from '../../../src/build/plan-build.js';
import { wordsIn } from '../../formats/build.js';
import { expectFindings, type MemoryFiles, memoryProject } from '../../support/memory.js';
import { needProgram } from '../../support/programs.js';
import { TestRepository, temporaryFolder } from '../../support/repository.js';

const CONFIG = { '.github/galley.yml': 'manuals: [{ source: m.txt, dialect: asciidoc-py }]\n' };
const TITLE = 'Kiln\n====\n:glaze: tin\n:bare:\n\n';

/** The content of the HTML page, and the findings. */
async function convert(body: string, others: MemoryFiles = {}, format = 'html') {
  const project = await memoryProject({ ...CONFIG, 'm.txt': TITLE + body, ...others });
  const { files, findings } = await planBuild(project, { formats: [format] });
  const output = String(files[0]?.bytes);
  const html = output.replace(/^.*?<div id="content">|<div id="footer">.*/gs, '');
  return { output, html, words: wordsIn(html), findings: findings.map(({ message }) => message) };
}

const check = (body: string, others: MemoryFiles = {}) =>
  expectFindings({ ...CONFIG, 'm.txt': TITLE + body, ...others });

/** Each is the same in AsciiDoc.py, which the last test shows. */
const CASES: [name: string, source: string, words: string][] = [
  [
    'underlines that are two off',
    'Clay\n------\nOne.\n\nWedging\n~~~~~\nTwo.\n\n窯と釉\n^^^^^^\nThree.',
    'Clay One. Wedging Two. 窯と釉 Three.',
  ],
  ['a delimiter below a short line', 'Run\n--------\n*a*\n----\n\nEnd.', 'Run *a* End.'],
  [
    'delimiters of unequal length',
    '-----\n*a*\n--------\n\n====\n****\nb\n******\n=======\n\n|====\n|c\n|===\n\n*End*.',
    '*a* b c End.',
  ],
  ['a listing between tildes', '~~~~~\n*a*\n~~~~\n\nEnd.', '*a* End.'],
  ['{a?x} and {a!x}', '{glaze?yes} {none?no} {glaze!no} {none!absent} {bare?set}.', 'yes absent set.'],
  ['{a=x}', '{glaze=lead} {none=salt} {none={glaze}} {none={other=ash}}', 'tin salt tin ash'],
  ['{a#x} and {a%x}', 'A {glaze#kept}\nB {none#lost}\nC {glaze%lost}\nD {none%kept}', 'A kept D kept'],
  ['several names', '{none,glaze?any} {none+glaze?all} {bare+glaze?both}', 'any both'],
  [
    '{a@…}',
    '{glaze@t.n:yes:no} {glaze@t:yes:no} {glaze@lead|tin:a\\:b}\n{none@.:lost:lost} too\nEnd.',
    'yes no a:b End.',
  ],
  [
    '{a$…}',
    'A {glaze$tin:kept}\nB {glaze$lead:lost}\nC {glaze$tin::lost}\nD {glaze$lead::kept}',
    'A kept D kept',
  ],
  [
    'references that are not substituted',
    '\\{glaze?a} `{glaze?b}` +++{glaze?c}+++\n\n----\n{glaze?d}\n----',
    '{glaze?a} {glaze?b} {glaze?c} {glaze?d}',
  ],
  [
    'references in entries, titles and lists',
    ':x: {none=salt}\n\n== Of {x} {glaze?glaze}\n\n- {x?item}\n\n{set:y:{x}}\n{y?Set} {y}',
    'Of salt glaze item Set salt',
  ],
  [
    'a table with a ruler',
    "`-----.-----'----\nName  Cone  Heat\n-----------------\nslip  a|b   9\nash   6\n-----------------\n\nEnd.",
    'Name Cone Heat slip a|b 9 ash 6 End.',
  ],
  [
    'tables of CSV and DSV with a ruler',
    '`10`20~~~\n"a, b","say ""c"""\nd,\\\ne\n~~~~~~\n\n``___\nf:g\n_____',
    'a, b say "c" d e f g',
  ],
  ['include1', '[subs="attributes"]\n----\ninclude1::raw.txt[]\n----', 'include::none.txt[] Title -------'],
  ['a delimiter in an included listing', '----\ninclude::fence.txt[]\n----\n\n*End*.', '*a* ---- *b* End.'],
  ['directives in a file of any name', 'include::part.inc[]', 'tin'],
  ['a file that may be missing', 'include::none.txt[warnings=False]\n\nEnd.', 'End.'],
  [
    'other block macros',
    'pass::[<p>Raw</p>]\n\nunfloat::[]\n\n\\sys::[date]\n\nEnd.',
    'Raw sys::[date] End.',
  ],
  ['attributes in a passthrough block', '++++\n<p>{glaze}</p>\n++++', 'tin'],
  [
    'conditions in Python',
    'ifeval::["{glaze}" in ("tin", "lead") and not 2 < 1]\nYes.\nendif::[]\nifeval::[{none} == 1]\nNo.\nendif::[]',
    'Yes.',
  ],
  ['old lists', 'Why??\n  Because.\n\n//\n\nSlip:-\n  Wet clay.', 'Why Because. Slip Wet clay.'],
  ['quoted text', "'a' +b+ ``c'' x^2 y^ \\~/a and ~/b C++ `++n`", 'a b “c” x2 y ~/a and ~/b C++ ++n'],
  [
    'numeric ids',
    'See <<1>> and <<2,it>>.\n\n- [[[1]]] Leach.\n\n[[2]]\nRhodes.',
    'See [1] and it. [1] Leach. Rhodes.',
  ],
  ['dashes and ellipses', 'a--b... c', 'a—b… c'],
  ['the name of a column style', '[cols="asciidoc"]\n|===\n|- item\n|===', 'item'],
];
const INCLUDED = {
  'raw.txt': 'include::none.txt[]\nTitle\n-------\n',
  'part.inc': 'ifdef::none[]\nlost\nendif::none[]\n{glaze}\n',
  'fence.txt': '*a*\n----\n*b*\n',
};

test.for(CASES)('reads %s', async ([, source, expected]) => {
  const { words, findings } = await convert(`${source}\n`, INCLUDED);
  expect(words).toBe(expected);
  expect(findings).toEqual([]);
});

test('an old table has its header, footer and alignment', async () => {
  const { html } = await convert(".Cones\n`---'---\na   b\n--------\nc   d\n--------\ne   f\n--------\n");
  expect(html).toMatch(/Cones.*<thead>.*>a<.*<tbody>.*>c<.*halign-right.*>d<.*<tfoot>.*>e</s);
});

test('the rows of an old table may be included', async () => {
  const { html } = await convert('``~~~\ninclude::rows.csv[]\n~~~~~\n', { 'rows.csv': 'a,"b\nc"\nd\n' });
  expect(html.match(/<td/g)).toHaveLength(4);
  expect(html).toContain('b<br>\nc');
});

test('a table has no header unless it asks for one', async () => {
  expect((await convert('|===\n|a\n\n|b\n|===\n')).html).not.toContain('<thead>');
});

test('a numeric id of a bibliography is a link', async () => {
  const { html, findings } = await convert('See <<1>>.\n\n[bibliography]\n- [[[1]]] Leach.\n');
  expect(html).toMatch(/<a href="#ref-1">\[1\]<\/a>.*<a id="ref-1"><\/a>\[1\] Leach/s);
  expect(findings).toEqual([]);
});

test('a reference may use the id that AsciiDoc.py makes from a title', async () => {
  await check('See <<_wet_dry>> and <<_other>>. «error xref-unresolved»\n\n== Wet/dry\n');
});

test('a title makes a special section where a2x went through DocBook', async () => {
  const source = '== Clay\n\n((Slip))\n\nIndex\n-----\n';
  expect((await convert(source, {}, 'docbook')).output).toContain('<index');
  expect((await convert(source)).words).toBe('Clay Slip Index');
});

test('findings stay at their lines', async () => {
  await check(
    '`---`---\na   <<gone>> «error xref-unresolved»\n--------\n\npass::[x]\n\ninclude1::none.txt[] «error include-missing»\n\ninclude::part.txt[]\n',
    { 'part.txt': 'Part\n------\n\n|===\n|a\n|====\n\nimage::none.png[] «error image-missing»\n' },
  );
});

describe('what a document asks to run', () => {
  test('is reported at its place', async () => {
    await check(`sys::[date] «warning dialect-unsupported: sys::[date] is left out»

----
sys2::[ls] «warning dialect-unsupported»
{sys:in code, this is text}
----

:made: {sys:date} «warning dialect-unsupported: {sys:date}»

Some text,
and {eval:1 == 1} «warning dialect-unsupported: {eval:1 == 1}»
and {include:/etc/hostname} «warning dialect-unsupported: include::FILE[]»

- an item with {sys3:id} «warning dialect-unsupported»

ifeval::[len("a") == 1] «warning dialect-unsupported: counts as false»
endif::[]
ifdef::glaze[eval::[print(1)\\]] «warning dialect-unsupported»
ifdef::none[]
sys::[not reached]
endif::none[]

[music] «warning dialect-unsupported: filter "music"»
----
c d e
----

:replacements.a: b «warning dialect-unsupported»
:asciidoc7compatible: «warning dialect-unsupported»

{glaze@(:a} «warning dialect-unsupported: pattern»
`);
  });

  test('is neither run nor printed', async () => {
    const trace = `${temporaryFolder()}/trace`;
    const { words } = await convert(
      `A\n\nsys::[touch ${trace}]\n\nB {sys:touch ${trace}} {eval:open("${trace}","w")}\n`,
    );
    expect(words).toBe('A B');
    expect(existsSync(trace)).toBe(false);
  });

  test('a pattern that would never end is given up', { tags: ['slow'] }, async () => {
    await check(
      `:long: ${'a'.repeat(60)}b\n\n{long@(a|aa|a){1,99}:x:y} «warning dialect-unsupported: pattern»\n`,
    );
  });
});

describe('asciidoc.conf', () => {
  test('gives attributes, below those of the manual', async () => {
    const conf = `# Settings
[attributes]
glaze=lead
heat = "1200 "
gone=1
gone!
ifdef::doctype-article+backend-html5[]
kind=article
endif::[]
ifdef::doctype-book[]
kind=book
endif::doctype-book[]
include::more.conf[]
`;
    const files = {
      'asciidoc.conf': conf,
      'more.conf': 'star=&#42;\n',
      'm.conf': '[attributes]\nown={kind}s\n',
    };
    const { words, findings } = await convert('{glaze} {heat}C {gone=none} {kind} {star} {own}\n', files);
    expect(words).toBe('tin 1200 C none article * articles');
    expect(findings).toEqual([]);
  });

  test('has its other sections reported', async () => {
    await check('Text.\n', {
      'asciidoc.conf': `[macros] «warning dialect-unsupported: macros are shown as they are written»
(?su)(?P<name>cone):(?P<target>\\S*)=
ifdef::backend-docbook[]
[cone-inlinemacro] «warning dialect-unsupported: [cone-inlinemacro]»
<emphasis>{target}</emphasis>
endif::backend-docbook[]
[miscellaneous]
tabsize=4
newline=\\n «warning dialect-unsupported: newline»
[attributes]
today={sys:date} «warning dialect-unsupported: {sys:date}»
include::/etc/asciidoc/none.conf[] «warning dialect-unsupported: not in the repository»
`,
    });
  });
});

test.for([
  ['1 < 2 <= 2', true],
  ['"b" < "a" or None', false],
  ['not (1 == 1.0) or "x" not in ["y"]', true],
  ['"ti" in "tin" and 0', false],
  ['1 < "a"', undefined],
  ['__import__("os")', undefined],
  ['1 + 1', undefined],
  ['(((', undefined],
] as const)('the condition %s is %s', ([condition, expected]) => {
  expect(evaluateCondition(condition)).toBe(expected);
});

test('any lines are translated, in order and with their origins', () => {
  const pieces = [
    '',
    '+',
    '--',
    '----',
    '=====',
    '~~~~~',
    '|===',
    '////',
    'Title',
    '- a',
    'a::',
    '[verse]',
    '[x',
    ':a: b +',
    ':a.b: c',
  ];
  const more = [
    '`--`--',
    '``~~~',
    '"a,',
    'b\\',
    'sys::[x]',
    'include::a[]',
    'ifdef::a[sys::[b]]',
    '[[[1]]] <<1>>',
    '```',
    '1> a',
  ];
  const translation = {
    hasSpecialSections: true,
    configuredFilters: [],
    targets: new Set<string>(),
    noteInclude() {},
    noteUnsupported() {},
  };
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces, ...more), { maxLength: 30 }), (texts) => {
      const lines = texts.map((text, index) => ({ text, path: 'm.txt', line: index + 1 }));
      const origins = translateFile(lines, translation).map(({ line }) => line);
      expect(origins).toEqual(origins.toSorted((a, b) => a - b));
      expect(origins.every((line) => line >= 1 && line <= texts.length)).toBe(true);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('AsciiDoc.py reads each case the same', (context) => {
  const program = needProgram(context, 'asciidoc');
  // A section ends each case, since a list or a title would run on into the next.
  const body = CASES.map(([, source], index) => `== Case${index}\n\n${source}\n\n`).join('');
  const folder = new TestRepository(temporaryFolder()).write({ 'm.txt': TITLE + body, ...INCLUDED });
  // Debian's script needs Debian's Python.
  const env = { ...process.env, PATH: `${dirname(program)}:${process.env.PATH}` };
  expect(spawnSync(program, ['-b', 'html5', '-s', 'm.txt'], { cwd: folder.root, env }).status).toBe(0);
  const shown = wordsIn(readFileSync(folder.path('m.html'), 'utf8'))
    .split(/ ?Case\d+ /)
    .slice(1);
  expect(shown).toEqual(CASES.map(([, , words]) => words));
});
