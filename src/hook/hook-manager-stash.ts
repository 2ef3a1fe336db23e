import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { GalleyError, hasCode } from '../core/errors.js';
import { listOf } from '../core/words.js';
import type { Repository } from '../git/repository.js';
import { splitRecords } from '../git/run.js';
import type { Writes } from '../git/write.js';

/**
 * While their hooks run, pre-commit and lefthook keep unstaged edits in a patch. If a file in it is staged
 * anew, the patch no longer applies, and every edit in it is gone from the work tree. So the commit stops first.
 */
export async function assertNotStashed(repository: Repository, { files, removals }: Writes): Promise<void> {
  const written = new Set([...files.map(({ path }) => path), ...removals]);
  for (const patch of [...preCommitPatches(), ...lefthookPatches(repository)]) {
    // 2\t1\tutf8/menu.i for each file, and nothing for a patch that was made of some other index
    const listing = await repository.git(
      ['apply', '--cached', '--check', '--numstat', '-z', '--whitespace=nowarn', patch],
      { allowStatus: [1, 128] },
    );
    const paths = splitRecords(listing).map((record) => record.replace(/^\S+\t\S+\t/, ''));
    const clashing = paths.filter((path) => written.has(path));
    if (clashing.length === 0) continue;
    throw new GalleyError(
      `Your hook manager has put aside unstaged changes to ${listOf(clashing)}, and could not bring them back once ` +
        'Galley had refreshed that. Stage those changes or discard them, and commit again.',
    );
  }
}

/** Each is named `patchSECONDS-PID`, and stays after its process has ended. */
function preCommitPatches(): string[] {
  const { PRE_COMMIT, PRE_COMMIT_HOME, XDG_CACHE_HOME } = process.env;
  if (!PRE_COMMIT) return [];
  const folder = PRE_COMMIT_HOME || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'pre-commit');
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => /^patch\d+-[1-9]\d*$/.test(name) && isRunning(Number(name.split('-')[1])))
    .map((name) => join(folder, name));
}

function lefthookPatches({ commonDir }: Repository): string[] {
  return [join(commonDir, 'info', 'lefthook-unstaged.patch')].filter(existsSync);
}

function isRunning(pid: number): boolean {
  try {
    // The signal 0 is not sent. It only asks.
    return process.kill(pid, 0);
  } catch (error) {
    if (hasCode(error, 'ESRCH', 'EPERM')) return false;
    throw error;
  }
}
