import { readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CONFIG, createRepository, type Files } from '../support/repository.js';

const PROGRAMS = fileURLToPath(new URL('programs', import.meta.url));

/** The environment in which `alan` and `arun` are our stand-ins. */
export const WITH_ALAN = { PATH: PROGRAMS + delimiter + process.env.PATH };

/** A repository whose `tests/*.in` are played by our interpreter. `keys` are added to the entry. */
export function createGame(files: Files, keys: object = {}) {
  const entry = { inputs: ['tests/*.in'], run: ['node', 'play.mjs'], ...keys };
  return createRepository({
    [CONFIG]: JSON.stringify({ transcripts: [entry] }),
    'tests/play.mjs': readFileSync(`${PROGRAMS}/play.mjs`),
    'tests/world.json': '{ "look": "A *bare* hall." }',
    ...files,
  });
}

export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // Where nothing reaps orphans, one that has been killed lingers as a zombie.
    return process.platform !== 'linux' || !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
  } catch {
    return false;
  }
}
