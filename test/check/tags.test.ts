import { expect, test } from 'vitest';
import { checkFiles, quoting } from '../support/engine.js';
import { CONFIG } from '../support/repository.js';

const OVERLAPPING = '# tag::a[]\n1\n# tag::b[]\n2\n# end::a[]\n3\n';
const STRIPPED = { [CONFIG]: 'stripped: [{ from: src, to: out }]\nrules: { tag-unused: off }' };

test('regions may overlap and repeat', async () => {
  const { brief } = await checkFiles({
    'm.adoc': quoting('x.sh', 'tags=a;b'),
    'x.sh': `${OVERLAPPING}# end::b[]\n`.repeat(2),
  });
  expect(brief).toEqual([]);
});

test('a marker with no partner is reported at its own line', async () => {
  const { brief } = await checkFiles({
    'm.adoc': quoting('x.sh', 'tag=a'),
    'x.sh': `${OVERLAPPING}# end::c[]\n`,
  });
  expect(brief).toEqual(['x.sh:3:3 tag-unbalanced', 'x.sh:7:3 tag-unbalanced']);
});

test('a tag that no manual quotes is a notice, and one that is left out by name is in use', async () => {
  const regions = ['a', 'b', 'c'].map((name) => `# tag::${name}[]\n# end::${name}[]\n`).join('');
  const { findings } = await checkFiles({
    'm.adoc': quoting('x.sh', 'tag=a'),
    'n.adoc': quoting('x.sh', 'tags=a;!b'),
    'x.sh': regions,
  });
  expect(findings).toMatchObject([{ rule: 'tag-unused', severity: 'notice', line: 5 }]);
});

test('files that are neither included nor stripped are left alone, and so is prose about markers', async () => {
  const { brief } = await checkFiles({
    'm.adoc': '= M\n\ninclude::a.adoc[]\n',
    'a.adoc': 'Write tag::name[] above it.\n',
    'x.sh': OVERLAPPING,
  });
  expect(brief).toEqual([]);
});

test.each([
  ['src/a.c', 'n = 1; // tag::a[]\n// end::a[]\n', 'src/a.c:1:11 tag-unsafe'],
  ['src/a.alan', '"one\n-- tag::a[]\ntwo"\n-- end::a[]\n', 'src/a.alan:2:4 tag-unsafe'],
])('a marker that cannot be stripped from %s is reported', async (path, content, expected) => {
  expect((await checkFiles({ ...STRIPPED, [path]: content })).brief).toEqual([expected]);
});

test('text that resembles a marker needs no partner, unless a manual quotes it', async () => {
  const source = { 'src/t.py': 'SAMPLE = """\n# tag::x[]\n"""\nprint("write end::y[] last")\n', ...STRIPPED };
  expect((await checkFiles(source)).brief).toEqual(['src/t.py:2:3 tag-unsafe', 'src/t.py:4:14 tag-unsafe']);
  const { brief } = await checkFiles({ ...source, 'm.adoc': quoting('src/t.py', 'tag=x') });
  expect(brief).toContain('src/t.py:2:3 tag-unbalanced');
});

test("a recording's echo of a marker is no fault", async () => {
  const { brief } = await checkFiles({
    [CONFIG]: `${STRIPPED[CONFIG]}\ntranscripts: [{ inputs: ["src/*.in"], run: [cat] }]`,
    'src/a.in': '; tag::a[]\n; end::a[]\n',
    'src/a.out': '> ; tag::a[]\n> ; end::a[]\nIt says tag::b[]\n',
  });
  expect(brief).toEqual(['src/a.out:3:9 tag-unsafe']);
});
