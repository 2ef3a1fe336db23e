import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { scanFiles } from '../../src/init/scan-files.js';
import { suggestRelease } from '../../src/init/tags.js';
import { bump, released } from '../release/support.js';
import { projectOf } from '../support/engine.js';
import { bytes, CONFIG, createRepository, type TestRepository } from '../support/repository.js';

async function propose(repo: TestRepository, copyFolders: string[] = []) {
  const project = await projectOf(repo);
  const scan = { project, files: await scanFiles(project), copyFolders };
  return (await suggestRelease(project.snapshot.repository, scan)).yaml.join('\n');
}

test('the proposal makes a bump change the version, and nothing that only looks like it', async () => {
  const filesAt = (version: string, date: string) => ({
    ...Object.fromEntries(
      ['a', 'b', 'c', 'd'].map((name) => [
        `lib/${name}.i`,
        bytes(`-- ${name}.i | caf\xE9 Library v${version}\n`),
      ]),
    ),
    'lib/e.i': `-- The Library v${version}\n-- since Library v1.0\n-- Library v0.9 was slow\n`,
    'README.md': `# Lamp\n\n\n\nVersion ${version} (${date})\n\nNew in 1.0. It holds 1.0 litres.\n`,
    'package.json': `{\n  "version": "${version}",\n\n\n  "dependencies": { "oil": "1.0.0" }\n}\n`,
    VERSION: `${version}\n`,
    'guide.adoc': `= Guide\n:revnumber: ${version}\n`,
    'other.adoc': '= Other\n:revnumber: 0.3\n',
    'icon.xml': '<?xml version="1.0"?>\n',
    LICENSE: 'Some License, Version 1.0\n',
    'dist/a.i': '-- Library v1.0.0\n',
  });
  const repo = released({ ...filesAt('1.0.0', '2020-01-01'), 'CHANGELOG.md': '## 1.0.0\n' });
  const yaml = await propose(repo, ['dist']);
  expect(parse(yaml).release).toMatchObject({ changelog: 'CHANGELOG.md', revnumber: ['guide.adoc'] });
  await bump(repo.write({ [CONFIG]: yaml }), '1.1.0', '2099-01-02');
  for (const [path, content] of Object.entries(filesAt('1.1.0', '2099-01-02')))
    expect(repo.read(path), path).toEqual(Buffer.from(content));
});

test('the release before shows which numbers follow the tags, and many files get a glob', async () => {
  const filesAt = (version: string) => ({
    ...Object.fromEntries(
      ['a', 'b', 'c', 'd'].map((name) => [`lib/${name}.c`, `\n\n\n\n#define LAMP "${version}"\n`]),
    ),
    'format.txt': 'Format version 2.0\n',
  });
  const repo = released(filesAt('1.9'), 'v1.9');
  repo.commit(filesAt('2.0'));
  repo.git('tag', 'v2.0');
  expect(parse(await propose(repo)).release.versions).toEqual([
    { files: ['lib/**/*.c'], pattern: 'LAMP "{version}"' },
  ]);
});

test('files that have moved on to a version in development are found, with no tag too', async () => {
  const repo = createRepository({
    'guide.adoc': '= Guide\n:revnumber: 2.0-WIP\n\nThe upcoming v2.0 will be brighter.\n',
    'a.i': '-- Library v2.0-WIP\n',
    'b.i': '"This is Library v2.0."\n',
    'old.i': '-- Library v1.0\n',
  });
  expect(parse(await propose(repo)).release).toEqual({
    tags: ['v*'],
    revnumber: ['guide.adoc'],
    versions: [{ files: ['a.i', 'b.i'], pattern: 'Library v{version}' }],
  });
});
