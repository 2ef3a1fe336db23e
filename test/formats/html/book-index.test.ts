import { expect, test } from 'vitest';
import { build, deadLinks, wordsIn } from '../build.js';

const indexIn = (html: string) => wordsIn(/<div class="index">.*?<\/div>/s.exec(html)![0]);

test('lists each term under its letter, with one link for each section', async () => {
  const source = `= T
:!sectids:

== One ((pear))

((apple)) ((apple)) (((apple, "red, ripe"))) (((+$_x_+)))

== Two

* a footnote:[((apple))] (((fruit >> apple))) (((pear &> apple &> quince)))

[index]
== Index
`;
  const { text, files } = await build('html', source);
  expect(indexIn(text)).toBe(
    '# $_x_: One pear A apple: One pear; Two red, ripe: One pear F fruit: see apple ' +
      'P pear: One pear; Two; see also apple; see also quince',
  );
  expect(deadLinks(files)).toEqual([]);
});

test.for([
  ['sv', 'A a: S Z z: S Å å: S'],
  ['fr', 'A a: S å: S Z z: S'],
])('sorts as the language %s does', async ([lang, expected]) => {
  const { text } = await build('html', `= T\n:lang: ${lang}\n\n== S\n\n((z)) ((å)) ((a))\n\n[index]\n== I\n`);
  expect(indexIn(text)).toBe(expected);
});

test('leaves no trace in a manual with no index, and a title with a term can still be named', async () => {
  const { text, findings } = await build('html', '= T\n\n== A ((pear))\n\n((b))(((c))) <<A pear>>\n');
  expect(text).toContain('<p>b <a href="#_a_pear">A pear</a></p>');
  expect(findings).toEqual([]);
});
