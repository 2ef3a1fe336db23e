import { expect, test } from 'vitest';
import { build, fixtureManual, PNG } from './build.js';

test('keeps the parts and special sections of a book', async () => {
  const { text } = await build('docbook', fixtureManual('every-element'));
  const divisions =
    /(?<=<)(?:book|preface|colophon|dedication|part|partintro|chapter|appendix|glossary|bibliography|index)(?=[ >])/g;
  expect(text.match(divisions)?.join(' ')).toBe(
    'book preface colophon dedication preface part partintro chapter chapter part chapter chapter appendix ' +
      'glossary bibliography index',
  );
});

test('makes ids into XML names, and follows them', async () => {
  const { text } = await build('docbook', '= T\n:idprefix:\n\n== 1 ((a))\n\n<<1_a>> <<gone>>\n');
  expect(text).toContain('<section xml:id="_1_a">');
  expect(text).toContain('<xref linkend="_1_a"/> <phrase>[gone]</phrase>');
  expect(text).toContain('<primary>a</primary>');
});

test('names the columns of a span that follows another', async () => {
  const { text } = await build('docbook', '[cols="4*"]\n|===\n2+|a 2+|b\n|===\n');
  expect(text.match(/col_\d(?="(?: nameend|>))/g)).toEqual(['col_1', 'col_2', 'col_3', 'col_4']);
});

test('finds its images from another folder, and embeds them when it stands alone', async () => {
  const files = { 'docs/m.adoc': '= T\n\nimage::a.png[]\n', 'docs/a.png': PNG };
  const { text, linked } = await build('docbook', files, { to: 'out' });
  expect(text).toContain('fileref="../docs/a.png"');
  expect(linked).toEqual(['docs/a.png']);
  expect((await build('docbook', files, {}, { standalone: true })).text).toContain(
    'fileref="data:image/png;',
  );
});
