import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { applyWrites } from '../../src/git/write.js';
import { needProgram } from '../support/programs.js';
import { bytes, CONFIG, createRepository, temporaryFolder } from '../support/repository.js';
import { assetOf, brief, release, untar } from './support.js';

test('the assets are the archives, each single-file manual under a name of its own, and their checksums', async (context) => {
  const made = await release(
    createRepository({
      [CONFIG]:
        'manuals: [{ source: en/guide.adoc, formats: [html, chunked, text] }, { source: sv/guide.adoc }]\n',
      'en/guide.adoc': '= Guide\n\n== One\n\nimage::lamp.svg[]\n',
      'en/lamp.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
      'sv/guide.adoc': '= Handbok\n',
    }),
  );
  const names = ['lib-1.0.zip', 'lib-1.0.tar.gz', 'en-guide.html', 'guide.text', 'sv-guide.html'];
  expect(made.assets.map(({ name }) => name)).toEqual([...names, 'SHA256SUMS']);
  expect(assetOf(made, 'en-guide.html').toString()).toContain('src="data:image/svg+xml');
  expect(untar(assetOf(made, '.tar.gz'))).toHaveProperty(['en/guide.chunked/index.html']);

  const cwd = temporaryFolder();
  applyWrites(cwd, { files: made.assets.map(({ name, bytes }) => ({ path: name, bytes })), removals: [] });
  const checked = execFileSync(needProgram(context, 'sha256sum'), ['--check', '--strict', 'SHA256SUMS'], {
    cwd,
  });
  expect(checked.toString()).toBe(names.map((name) => `${name}: OK\n`).join(''));
});

test('each configured tag is released, whatever its name', async () => {
  const repo = createRepository({ [CONFIG]: 'release: { tags: ["v*", "Manual-*", "docs/*"] }\n' });
  const tags = ['v0.9', 'unreleased', 'v1.0-beta', 'Manual-Beta8', 'docs/v2'];
  for (const tag of tags) repo.git('tag', tag, repo.commit({}, `Before ${tag}`));

  const beta = await release(repo, 'v1.0-beta');
  expect(beta).toMatchObject({ previous: 'v0.9', prerelease: true, latest: false });
  expect(beta.notes).toMatch(
    /^## Commits since `v0.9`\n\n- Before v1.0-beta \(\w+\)\n- Before unreleased \(\w+\)\n$/,
  );
  const archiveOf = async (tag: string) => (await release(repo, tag)).assets[0]?.name;
  expect(await Promise.all(['v0.9', 'Manual-Beta8', 'docs/v2'].map(archiveOf))).toEqual([
    'lib-0.9.zip',
    'lib-Manual-Beta8.zip',
    'lib-docs-v2.zip',
  ]);
});

test('the notes name the sections that changed, and keep the text of commits inert', async () => {
  const guide = '= Guide\n\n== Lamp\n\ninclude::lamp.i[]\n\n== Door\n\nShut.\n';
  const repo = createRepository({
    'guide.adoc': `${guide}\n== Well\n\nDeep.\n`,
    'old.adoc': '= Old\n\nGone soon.\n',
    'lamp.i': 'Dark.\n',
  });
  repo.git('tag', 'v1.0');
  const first = repo.commit({ 'lamp.i': bytes('Allum\xE9.\n'), 'old.adoc': null }, 'Light the lamp (#12)');
  const second = repo.commit(
    { 'guide.adoc': `${guide}\n== Fuel\n\nOil.\n`, 'faq.adoc': '= FAQ\n\n== Why\n\nBecause.\n' },
    'Thank @everyone <b>[x](y)',
  );
  expect((await release(repo, 'v1.1')).notes.split('\n')).toEqual([
    '## Changes in the manuals',
    '',
    '- `faq.adoc` (new)',
    '- `guide.adoc`',
    '  - Lamp',
    '  - Fuel (new)',
    '  - Well (removed)',
    '- `old.adoc` (removed)',
    '',
    '## Commits since `v1.0`',
    '',
    `- Thank \`@everyone\` &lt;b&gt;\\[x\\](y) (${second.slice(0, 10)})`,
    `- Light the lamp (#12) (${first.slice(0, 10)})`,
    '',
  ]);
});

test("a long history is cut within GitHub's limit, and says so", async () => {
  const repo = createRepository();
  const subject = 'é'.repeat(300);
  const commit = `commit refs/heads/main\ncommitter T <t@example.com> 1 +0000\ndata 600\n${subject}\n`;
  execFileSync('git', ['fast-import', '--quiet'], { cwd: repo.root, input: commit.repeat(400) });
  const { notes } = await release(repo);
  const listed = notes.match(/^- é/gm)!.length;
  expect(Buffer.byteLength(notes)).toBeLessThan(60_000);
  expect(notes).toContain(`- …and ${400 - listed} earlier commits\n`);
});

test.for([
  ['', 'gone.txt', 'include-missing'],
  ['rules: { include-missing: off }\nignore: [guide.adoc]', 'gone.txt', 'include-missing'],
  ['', 'made.out', 'include-generated'],
])('a missing include refuses the release under "%s": %s', async ([config, target, rule]) => {
  const made = await release(
    createRepository({
      [CONFIG]: config,
      '.gitignore': '*.out\n',
      'guide.adoc': `= Guide\n\n<<nope>>\n\ninclude::${target}[]\n`,
    }),
  );
  expect(made).toMatchObject({ refused: true, assets: [] });
  expect(brief(made)).toEqual([`guide.adoc:5 error ${rule}`]);
});

test('a fault that leaves nothing out is a warning', async () => {
  const made = await release(createRepository({ 'guide.adoc': '= Guide\n\nimage::gone.png[]\n' }));
  expect(made.refused).toBe(false);
  expect(brief(made)).toEqual(['guide.adoc:3 warning image-missing']);
});

test.for([
  ['release: {}', 'v2.0', []],
  ['release: { revnumber: true }', 'v1.0.0', []],
  ['release: { revnumber: true }', 'v2.0', ['version.adoc:2 error']],
  ['rules: { release-version: error }', 'v2.0', ['version.adoc:2 error']],
  ['release: { revnumber: true }\nrules: { release-version: warning }', 'v2.0', ['version.adoc:2 warning']],
  ['release: { revnumber: "*.adoc" }', 'v1.0', ['faq.adoc:1 error']],
] as const)('release-version under "%s" at %s', async ([config, tag, expected]) => {
  const repo = createRepository({
    [CONFIG]: config,
    'guide.adoc': '= Guide\ninclude::version.adoc[]\n',
    'version.adoc': ':toc:\n:revnumber: 1.0\n',
    'faq.adoc': '= FAQ\n',
  });
  const made = await release(repo, tag);
  expect(brief(made)).toEqual(expected.map((start) => `${start} release-version`));
  expect(made.refused).toBe(expected.some((start) => start.endsWith('error')));
});
