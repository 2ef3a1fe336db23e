import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commitAll, released } from '../../release/support.js';
import { bytes, CONFIG } from '../../support/repository.js';

const FILES = {
  [CONFIG]: `stripped: [{ from: lib, to: dist, commit: true }]
release:
  changelog: NEWS.md
  versions:
    - { files: "lib/*", pattern: "Library v{version}" }
`,
  'lib/a.i': bytes('-- caf\xE9 Library v1.0.0\r\n'),
  'dist/a.i': bytes('-- caf\xE9 Library v1.0.0\r\n'),
};
const env = { SOURCE_DATE_EPOCH: '1700000000' };

test('--dry-run prints the diff, and the run itself writes it and makes no commit or tag', () => {
  const repo = released(FILES);
  const [id] = commitAll(repo, 'feat: add oil');
  const header = (path: string) =>
    `--- a/${path}\n+++ b/${path}\n@@ -1,1 +1,1 @@\n--- café Library v1.0.0\n+-- café Library v1.1.0\n`;
  const news = `# Changelog\n\n## 1.1.0 - 2023-11-14\n\n### Features\n\n- add oil (${id})\n`;
  expect(repo.run(['bump', '--dry-run'], { env })).toEqual({
    status: 0,
    stdout: `${header('lib/a.i')}--- /dev/null\n+++ b/NEWS.md\n@@ -0,0 +1,7 @@\n${news.replace(/.*\n/g, '+$&')}${header('dist/a.i')}`,
    stderr: 'The next release is v1.1.0, after v1.0.0. Nothing was written.\n',
  });
  expect(repo.git('status', '--short')).toBe('');

  repo.write({ 'dist/a.i': 'edited by hand\n' });
  const { stdout, stderr } = repo.run(['bump'], { env, cwd: 'lib' });
  expect(stdout).toContain('Wrote lib/a.i\nWrote NEWS.md\nWrote dist/a.i\n');
  expect(stderr).toMatch(/dist\/a\.i/);
  expect(stderr).not.toMatch(/lib\/a\.i/);
  expect(repo.text('NEWS.md')).toBe(news);
  expect(repo.read('dist/a.i')).toEqual(bytes('-- caf\xE9 Library v1.1.0\r\n'));
  expect([repo.git('tag'), repo.git('rev-parse', '--short=7', 'HEAD')]).toEqual(['v1.0.0', id]);
});

test('a refusal says why, and writes nothing', () => {
  const repo = released({
    ...FILES,
    [CONFIG]: `${FILES[CONFIG]}    - { files: "lib/*", pattern: "Lamp {version}" }\n`,
  });
  expect(repo.galley('bump', 'minor')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`${CONFIG}:6`),
  });
  repo.commit(FILES);
  symlinkSync('elsewhere', repo.path('NEWS.md'));
  expect(repo.galley('bump', 'minor')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('NEWS.md, which is a symlink'),
  });
  expect(repo.git('status', '--short')).toBe('?? NEWS.md');
});
