import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { buildOf } from '../support/engine.js';
import { needProgram } from '../support/programs.js';
import { createRepository } from '../support/repository.js';

const MANUAL = `= Counting

@{counter:x} footnote:[one]

* @{counter:x} footnote:n[two] @{x}
+
@{counter:x}
* @{counter:x}

@{counter:x} +{counter:x}+ \\{counter:x} footnote:[three] footnote:n[]

|===
|@{counter:x} footnote:[four] |@{counter2:x}{x}
a|@{counter:x}

* @{counter:x}
|@{counter:x}
|===

@{counter:x}:: @{counter:x}

:x: 40

.@{counter:x} @{counter:y:A}
. @{counter:x} @{counter:y}

@{x} @{y} footnote:[five]
`;

const numbersIn = (html: unknown) =>
  String(html)
    .replace(/^.*<body/s, '')
    .match(/(?<=@)\w+|(?<=View footnote.">)\d+/g)
    ?.join(' ');
const IN_ORDER = '1 1 2 2 2 3 4 5 3 2 6 4 7 8 9 10 11 12 41 A 42 B 42 B 5';

test('counters and footnotes go in reading order through paragraphs, lists, cells and titles', async () => {
  const { bytes } = await buildOf(createRepository({ 'm.adoc': MANUAL }));
  expect(numbersIn(bytes['m.html'])).toBe(IN_ORDER);
});

test('so they do in Ruby Asciidoctor', (context) => {
  const html = execFileSync(needProgram(context, 'asciidoctor'), ['-o', '-', '-'], { input: MANUAL });
  expect(numbersIn(html)).toBe(IN_ORDER);
});
