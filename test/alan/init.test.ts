import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { suggestAlan } from '../../src/init/alan.js';
import { scanFiles } from '../../src/init/scan-files.js';
import { listTranscripts } from '../../src/transcripts/list.js';
import { memoryProject } from '../support/memory.js';
import { CONFIG } from '../support/repository.js';

const game = (folder: string, source = "Import 'library.i'.") => ({
  [`${folder}/game.alan`]: source,
  [`${folder}/game.a3s`]: 'look\n',
});

test('each game gets the nearest of several libraries, also through a file that it imports', async () => {
  const files = {
    'en/lib/library.i': "Import 'verbs.i'.",
    'en/lib/verbs.i': '',
    ...game('en/tests/one'),
    ...game('en/tests/two'),
    'en/old [1]/lib/library.i': '',
    ...game('en/old [1]/tests'),
    'it/lib/library.i': '',
    'it/own.i': "Import 'Library.i'.",
    ...game('it', "Import 'own.i'."),
    ...game('plain', ''),
  };
  const project = await memoryProject(files);
  const { yaml } = await suggestAlan(project, await scanFiles(project), []);
  expect(parse(yaml.join('\n')).transcripts).toContainEqual({
    inputs: ['it/**/*.a3s'],
    runner: 'alan',
    library: ['it/lib'],
  });

  const { snapshot, config } = await memoryProject({ ...files, [CONFIG]: yaml.join('\n') });
  expect(listTranscripts(snapshot, config).map(({ input, entry }) => `${input} ${entry.library}`)).toEqual([
    'en/old [1]/tests/game.a3s en/old [1]/lib',
    'en/tests/one/game.a3s en/lib',
    'en/tests/two/game.a3s en/lib',
    'it/game.a3s it/lib',
    'plain/game.a3s ',
  ]);
});
