import { expect, test } from 'vitest';
import { checkFiles, checkOf, EVERY_SNAPSHOT, fixAll } from '../support/engine.js';
import { bytes, CONFIG, createRepository } from '../support/repository.js';

test.each([
  [
    'trim_trailing_whitespace = true',
    '\xE9 \t\r\n  \r\nok\r\n',
    ['1:2 trailing-whitespace', '2:1 trailing-whitespace'],
    '\xE9\r\n\r\nok\r\n',
  ],
  ['insert_final_newline = true', 'a\r\n\xE9', ['2:2 final-newline'], 'a\r\n\xE9\r\n'],
  ['insert_final_newline = false', 'a\n\n', ['2:1 final-newline'], 'a'],
  ['end_of_line = lf', 'a\n\xE9\r\nc\r\n', ['2:2 end-of-line'], 'a\n\xE9\nc\n'],
  [
    'end_of_line = crlf\ninsert_final_newline = true',
    'a\nb',
    ['1:2 end-of-line', '2:2 final-newline'],
    'a\r\nb\r\n',
  ],
  ['indent_style = space\nindent_size = 2', 'a\n \t\tb\tc\n', ['2:2 indent-style'], 'a\n    b\tc\n'],
  [
    'indent_style = tab\ntab_width = 4',
    '/*\n * a\n\t  b\n      c\n',
    ['4:1 indent-style'],
    '/*\n * a\n\t  b\n\t  c\n',
  ],
  ['trim_trailing_whitespace = true', '\xFF\xFEa\0 \0\n\0', ['1:2 trailing-whitespace'], '\xFF\xFEa\0\n\0'],
  [
    'trim_trailing_whitespace = true',
    '\xEF\xBB\xBF\xF0\x9F\x98\x80 \n',
    ['1:2 trailing-whitespace'],
    '\xEF\xBB\xBF\xF0\x9F\x98\x80\n',
  ],
])('%j finds and fixes %j, in its own encoding', async (properties, content, faults, fixed) => {
  const repository = createRepository({
    '.editorconfig': `[*.txt]\n${properties}\n`,
    'a.txt': bytes(content),
    'empty.txt': '',
    'b.md': 'a  \r\n\tb',
  });
  expect((await checkOf(repository)).brief).toEqual(faults.map((fault) => `a.txt:${fault}`));
  await fixAll(repository);
  expect(repository.read('a.txt')).toEqual(bytes(fixed));
  expect((await checkOf(repository)).brief).toEqual([]);
});

test('a nested .editorconfig is read from the snapshot, and not from the disk', async () => {
  const repository = createRepository({
    '.editorconfig': '[*]\ntrim_trailing_whitespace = true\n',
    'free/.editorconfig': '[*]\ntrim_trailing_whitespace = unset\n',
    'free/a.txt': 'a \n',
    'b.txt': 'b \n',
  });
  repository.write({ '.editorconfig': null });
  expect((await checkOf(repository, { ref: 'HEAD' })).brief).toEqual(['b.txt:1:2 trailing-whitespace']);
});

test.each(['false', 'true'])('line ends go by .gitattributes, with core.autocrlf %s', async (autocrlf) => {
  const repository = createRepository({
    '.gitattributes': '*.bat text eol=crlf\n',
    '.editorconfig': '[*.bat]\nend_of_line = crlf\n[*.txt]\nend_of_line = lf\n',
    'a.bat': 'one\r\n',
    'a.txt': 'one\n',
  });
  repository.git('config', 'core.autocrlf', autocrlf);
  repository.write({ 'a.bat': 'two\r\n', 'a.txt': autocrlf === 'true' ? 'two\r\n' : 'two\n' });
  for (const which of EVERY_SNAPSHOT) expect((await checkOf(repository, which)).brief).toEqual([]);
});

test("a makefile's tabs are reported, and never fixed", async () => {
  const { findings } = await checkFiles({
    '.editorconfig': '[*]\nindent_style = space\n',
    Makefile: 'a:\n\tb\n',
  });
  expect(findings).toMatchObject([{ rule: 'indent-style', fix: undefined }]);
});

test('derived files get no finding of their own', async () => {
  const { brief } = await checkFiles({
    '.editorconfig': '[*.{i,html}]\ntrim_trailing_whitespace = true\n',
    'src/a.i': 'a \n',
    'utf8/a.i': 'a \n',
    'm.adoc': '= M\n',
    'm.html': '<p> \n',
    [CONFIG]: 'mirrors: [{ from: src, to: utf8, commit: true }]',
  });
  expect(brief).toEqual(['src/a.i:1:2 trailing-whitespace']);
});

test('white space that means something is reported and left, and binary data is not looked at', async () => {
  const files = {
    'a.tsv': 'a\tb\t\n\tc\n',
    'b.sh': 'cat <<-E\n\tx\n\tE\necho a\\ \n',
    'c.patch': ' \n',
    'd.md': 'a  \nb\n',
    'e.go': 'x := `a \n\tb`\n',
    '.github/workflows/f.yml': 'a: 1 \n',
    'g.dat': bytes('\x01\x02\xff\xfe\x03abc '),
  };
  const repository = createRepository({
    ...files,
    '.editorconfig': '[*]\nindent_style = space\ntrim_trailing_whitespace = true\ncharset = utf-8\n',
  });
  expect(new Set((await checkOf(repository)).findings.map(({ path }) => path))).toEqual(
    new Set(Object.keys(files).slice(0, -1)),
  );
  expect((await fixAll(repository)).files).toEqual([]);
});
