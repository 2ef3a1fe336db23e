import { expect, test } from 'vitest';
import { build, deadLinks, wordsIn } from '../build.js';

test('numbers notes in reading order, through titles, lists and cells', async () => {
  const source = `= T
:toc:

a footnote:x[A]

== b footnote:[B]

* c footnote:[C] footnote:x[]

|===
a|d footnote:[D]
|===

e footnote:[E]
`;
  const { text, files, findings } = await build('html', source);
  expect(wordsIn(text)).toBe(
    'T Table of Contents b [2] a [1] b [2] c [3] [1] d [4] e [5] 1. A 2. B 3. C 4. D 5. E',
  );
  expect(deadLinks(files)).toEqual([]);
  expect(findings).toEqual([]);
});

test('shows the name of a note that does not exist', async () => {
  const { text, findings } = await build('html', 'a footnote:gone[]\n');
  expect(wordsIn(text)).toBe('a [gone]');
  expect(findings).toEqual(['1 warning asciidoc']);
});
