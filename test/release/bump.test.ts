import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { openRepository } from '../../src/git/repository.js';
import { openCommit } from '../../src/git/stored.js';
import { loadConfig } from '../../src/project/load-config.js';
import { openProject } from '../../src/project/project.js';
import { planBump } from '../../src/release/bump.js';
import { formatDateLike } from '../../src/release/versions/dates.js';
import { applyEdits } from '../../src/release/versions/text-edits.js';
import { compilePattern, findMatches } from '../../src/release/versions/version-places.js';
import { decode } from '../../src/text/decode.js';
import { withLineFeeds } from '../../src/text/lines.js';
import { bytes, CONFIG, createRepository, temporaryFolder } from '../support/repository.js';
import { brief, bump, commitAll, release, released, TODAY } from './support.js';

const versions = (pattern: string, files = 'lib/*') =>
  `release:\n  versions:\n    - ${JSON.stringify({ files, pattern })}\n`;
const LIBRARY = versions('Library v{version}');

test('every other byte stays, in any encoding and line end', async () => {
  const filesAt = (version: string) => {
    const header = `-- Library v${version}`;
    return {
      'lib/latin.i': bytes(`-- caf\xE9\r\n${header} \xA9\r\nend`),
      'lib/bom.i': Buffer.from(`\ufeff${header}\n😀 ${header}.\n`),
      'lib/mixed.i': bytes(`\xC3\xA9 \xE9${header}\xE9\n`),
      'lib/wide.i': Buffer.from(`\ufeff😀\r\n${header}\r\n`, 'utf16le'),
      'lib/mac.i': bytes(`one\r${header}\rtwo\r`),
      'lib/sjis.i': Buffer.concat([iconv.encode('表示 ', 'shift_jis'), bytes(`\xFC\xFC ${header}\n`)]),
      'lib/converted.w': Buffer.from(`\ufeffé\n${header}\n`, 'utf16le'),
      'lib/run.bat': bytes(`rem\r\n${header}\r\n`),
    };
  };
  const binary = bytes('\0\0Library v1.9.0');
  const repo = released(
    {
      [CONFIG]: `${LIBRARY}encodings: { "**/sjis.i": shift_jis }`,
      '.gitattributes': '*.w working-tree-encoding=UTF-16LE-BOM\n*.bat eol=crlf\n',
      'lib/data.bin': binary,
      ...filesAt('1.9.0'),
    },
    'v1.9.0',
  );
  await bump(repo, 'minor');
  for (const [path, content] of Object.entries(filesAt('1.10.0')))
    expect(repo.read(path), path).toEqual(content);
  expect(repo.read('lib/data.bin')).toEqual(binary);
});

test('an edit changes only its own bytes, among any others', () => {
  const pattern = compilePattern(' v{version} ', []);
  const noise = fc.uint8Array({ min: 1, maxLength: 12 }).map((array) => Buffer.from(array));
  const encodings = fc.constantFrom(
    undefined,
    'utf-8',
    'iso-8859-1',
    'windows-1251',
    'shift_jis',
    'gbk',
    'euc-kr',
  );
  const property = fc.property(noise, noise, encodings, (before, after, encoding) => {
    const file = (version: string) => Buffer.concat([bytes('x'), before, bytes(`   v${version} `), after]);
    const decoded = decode(file('1.0'), encoding);
    const spans = findMatches(pattern, 'a', withLineFeeds(decoded.text)).flatMap(([value]) => value!.spans);
    const edits = spans.map((span) => ({ ...span, replacement: '1.0.12' }));
    expect(applyEdits(file('1.0'), decoded, edits)).toEqual(file('1.0.12'));
  });
  fc.assert(property, { seed: 15, numRuns: Number(process.env.FUZZ_RUNS ?? 300) });
});

test('a file that git checked out with CRLF keeps it, and its copy follows the commit', async () => {
  const repo = released({
    [CONFIG]: `${LIBRARY}stripped: [{ from: lib, to: dist, commit: true }]`,
    'lib/a.i': '-- Library v1.0.0\nend\n',
  });
  repo.git('config', 'core.autocrlf', 'true');
  repo.write({ 'lib/a.i': null }).git('checkout', 'lib/a.i');
  await bump(repo, '1.1.0');
  expect(repo.text('lib/a.i')).toBe('-- Library v1.1.0\r\nend\r\n');
  expect((await bump(repo, '1.1.0')).writes.files).toEqual([]);
});

test.for([
  ['v{version}', 'v1.0.0-WIP | ALAN 3.0beta8', 'v2.0.0 | ALAN 3.0beta8'],
  ['v{version}.', 'It is v1.0.0.', 'It is v2.0.0.'],
  ['lamp-{version}', 'lamp-1.0.0-linux.zip lamp-1.0.0-rc.1.zip', 'lamp-2.0.0-linux.zip lamp-2.0.0.zip'],
  ['Lamp {version}', 'Lamp v1.0.0+dev, Lamp 2', 'Lamp v2.0.0+dev, Lamp 2'],
  ['LAMP_{version}', '#define LAMP_1_0_0', '#define LAMP_2_0_0'],
  ['{ "version": "{version}" }', '{ "version": "1.0.0-odd.x" }', '{ "version": "2.0.0" }'],
  ['lamp\nv = {version}', 'oil\r\nv = 7.0\r\nlamp\r\nv = 1.0.0', 'oil\r\nv = 7.0\r\nlamp\r\nv = 2.0.0'],
  ['{version} ({date})', '1.0.0 (27 May, 2018)', '2.0.0 (4 March, 2099)'],
  ['$1 [{version}]*', '$1 [1.0.0]* $1 1.0.0', '$1 [2.0.0]* $1 1.0.0'],
] as const)('the pattern %j in %j', async ([pattern, before, after]) => {
  const repo = released({ [CONFIG]: versions(pattern), 'lib/a': before });
  await bump(repo, '2.0.0');
  expect(repo.text('lib/a')).toBe(after);
});

test("each place keeps its own spelling of the series' version", async () => {
  const repo = released(
    { [CONFIG]: versions('Lamp {version}'), 'lib/a': 'Lamp 3.0b2, Lamp 3_0_Beta2' },
    'v3_0beta2',
  );
  commitAll(repo, 'Mend the lamp');
  await bump(repo);
  expect(repo.text('lib/a')).toBe('Lamp 3.0b3, Lamp 3_0_Beta3');
});

test.for([
  ['2020-11-04', '2031-02-03'],
  ['2020/1/4', '2031/2/3'],
  ['20201104', '20310203'],
  ['04.11.2020', '03.02.2031'],
  ['11/24/2020', '02/03/2031'],
  ['24/11/2020', '03/02/2031'],
  ['Nov 21st, 2020', 'Feb 3rd, 2031'],
  ['NOVEMBER 2020', 'FEBRUARY 2031'],
  ['2020', '2031'],
  ['2020-xx-xx', '2031-02-03'],
  ['04/11/2020', undefined],
  ['4 novembre 2020', undefined],
] as const)('a date like %s is %s', ([model, expected]) => {
  expect(formatDateLike('2031-02-03', model)).toBe(expected);
});

test('a forgotten file is updated, and a mention of an older version is left and named', async () => {
  const repo = released({
    [CONFIG]: LIBRARY,
    'lib/a.i': '-- Library v1.0.0\n-- Library v0.9 was slow\n',
    'lib/b.i': '-- Library v0.9\n-- Oil is new in the Library v1.0.0\n',
  });
  expect(brief(await bump(repo, '1.1.0'))).toEqual([
    'lib/a.i:2 warning release-version',
    'lib/b.i:2 warning release-version',
  ]);
  expect(repo.text('lib/a.i')).toBe('-- Library v1.1.0\n-- Library v0.9 was slow\n');
  expect(repo.text('lib/b.i')).toBe('-- Library v1.1.0\n-- Oil is new in the Library v1.0.0\n');
  repo.commit();
  expect((await release(repo, 'v1.1.0')).refused).toBe(false);
});

test.for([
  [':revnumber: v1.0.0\n:revdate: May 1, 2020', ':revnumber: v1.1.0\n:revdate: March 4, 2099'],
  ['Ann Author\nv1.0.0, 2020-05-01: Draft', 'Ann Author\nv1.1.0, 2099-03-04: Draft'],
  [
    ':Ver: 1.0.0\n:revnumber: {Ver}-WIP\n:revdate: {docdate}',
    ':Ver: 1.1.0\n:revnumber: {Ver}\n:revdate: {docdate}',
  ],
  [':a: 1\n:b: 0\n:revnumber: {a}.{b}.0', ':a: 1\n:b: 1\n:revnumber: {a}.{b}.0'],
  ['ifndef::revnumber[:revnumber: 1.0.0+dev]', 'ifndef::revnumber[:revnumber: 1.1.0+dev]'],
] as const)('the revision in the header %j', async ([before, after]) => {
  const manual = (header: string) => `= Lamp 1.0.0\n${header}\n\n----\n:revnumber: 0.1\n----\n`;
  const repo = released({ [CONFIG]: 'release: { revnumber: true }', 'guide.adoc': manual(before) });
  await bump(repo, '1.1.0');
  expect(repo.text('guide.adoc')).toBe(manual(after));
});

test.for([
  ['release: {}', ['shared.adoc']],
  ['release: { revnumber: false }', []],
  ['release: { revnumber: own.adoc }', ['own.adoc']],
  ['release: { revnumber: true }', ['own.adoc', 'shared.adoc']],
] as const)('under "%s", the revnumber changes in %j', async ([config, paths]) => {
  const repo = released({
    [CONFIG]: config,
    'a.adoc': '= A\ninclude::shared.adoc[]\n',
    'b.adoc': '= B\ninclude::shared.adoc[]\n',
    'shared.adoc': ':revnumber: 1.0\n',
    'own.adoc': '= Own\n:revnumber: 0.3\n',
  });
  expect((await bump(repo, '1.1.0')).edits.map(({ path }: any) => path).sort()).toEqual(paths);
});

test('a revnumber that the configuration sets refuses the bump, until a pattern covers it', async () => {
  const config =
    'manuals: [{ source: a.adoc, attributes: { revnumber: 1.0.0 } }]\nrelease:\n  revnumber: true\n';
  const repo = released({ [CONFIG]: config, 'a.adoc': '= A\n' });
  expect(await bump(repo, '1.1.0')).toMatchObject({
    kind: 'refused',
    findings: [{ message: expect.stringContaining('release.versions') }],
  });
  repo.write({ [CONFIG]: `${config}  versions: [{ files: ${CONFIG}, pattern: "revnumber: {version}" }]` });
  await bump(repo, '1.1.0');
  expect(repo.text(CONFIG)).toContain('{ revnumber: 1.1.0 }');
});

const WHOLE = {
  [CONFIG]: `stripped: [{ from: lib, to: dist, commit: true }]
manuals: [{ source: guide.adoc, commit: true }]
release:
  changelog: CHANGELOG.md
  versions: [{ files: "**/*.i", pattern: "Library v{version}, {date}" }]
`,
  'lib/a.i': '-- tag::a[]\n-- Library v1.0.0, 2020-01-01\n-- end::a[]\n',
  'guide.adoc': '= Guide\n\n----\ninclude::lib/a.i[tag=a]\n----\n',
};

test('copies and manuals are refreshed, and a second run changes nothing, on another day or after a commit', async () => {
  const repo = released(WHOLE);
  commitAll(repo, 'feat: add oil');
  await bump(repo);
  expect(repo.text('dist/a.i')).toBe(`-- Library v1.1.0, ${TODAY}\n`);
  expect(repo.text('guide.html')).toContain(`Library v1.1.0, ${TODAY}`);
  expect((await bump(repo, undefined, '2099-03-05')).writes).toEqual({ files: [], removals: [] });
  repo.commit({}, 'Prepare the release');
  expect((await bump(repo, undefined, '2099-03-05')).edits).toEqual([]);
});

test('a bare clone gives the same plan, as plain data', async () => {
  const repo = released({ ...WHOLE, 'old.txt': 'old' });
  const feature = repo.commit({ 'old.txt': null, 'lib/oil.i': 'oil' }, 'feat: add oil');
  const folder = temporaryFolder();
  repo.git('clone', '-q', '--bare', '.', folder);
  const snapshot = await openCommit(await openRepository(folder), 'main');
  const plan = await planBump(await openProject(snapshot, await loadConfig(snapshot)), { date: TODAY });
  expect(structuredClone(plan)).toMatchObject({
    commits: [feature],
    notes: `### Features\n\n- add oil (${feature.slice(0, 7)})\n`,
    archive: { added: ['CHANGELOG.md', 'dist/oil.i', 'lib/oil.i'], removed: ['old.txt'] },
  });
  expect(plan).toEqual(await bump(repo));
});

test.for([
  ['lib/*', 'Libary v{version}', 'matches nothing in the 1 file'],
  ['src/*', 'Library v{version}', 'match no file'],
  ['dist/*', 'Library v{version}', 'only generated files'],
] as const)('files %s with the pattern %s are an error at their line', async ([files, pattern, message]) => {
  const repo = released({
    [CONFIG]: `stripped: [{ from: lib, to: dist, commit: true }]\n${LIBRARY}    - { files: ${files}, pattern: "${pattern}" }\n`,
    'lib/a.i': '-- Library v1.0.0\n',
    'dist/a.i': '-- Library v1.0.0\n',
  });
  for (const result of [await bump(repo, '1.1.0'), await release(repo, 'v1.0.0')]) {
    expect(brief(result)).toEqual([`${CONFIG}:5 error release-version`]);
    expect(result.findings[0].message).toContain(message);
  }
  expect(repo.git('status', '--short')).toBe('');
});

test('a release is refused at each place that states another version', async () => {
  const repo = createRepository({
    [CONFIG]: LIBRARY,
    'lib/a.i': '-- Library v1.1\n\n"Library v1.0"\n',
    'lib/b.i': bytes('\xE9\n-- Library v1.1.0-WIP\n'),
  });
  const made = await release(repo, 'v1.1.0');
  expect(brief(made)).toEqual(['lib/a.i:3 error release-version', 'lib/b.i:2 error release-version']);
  expect(made.findings[1]).toMatchObject({ column: 13, message: expect.stringContaining('"1.1.0-WIP"') });
});

test('a committed manual that cannot be built again is named', async () => {
  const repo = released({ ...WHOLE, 'guide.adoc': '= Guide\n\ninclude::gone.adoc[]\n' });
  expect(brief(await bump(repo, 'minor'))).toEqual(['guide.adoc:1 warning release-version']);
});
