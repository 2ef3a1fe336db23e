import { getOrCreate } from '../core/collections.js';
import { foldersAbove, pathBytes } from '../core/paths.js';
import { gitValue } from './repository.js';
import { splitRecords } from './run.js';
import { type Entry, modeOf, type Snapshot } from './snapshot.js';

/** Each version that the paths have had in the snapshot's history, newest first. */
export async function earlierVersions(
  snapshot: Snapshot,
  paths: readonly string[],
): Promise<Map<string, Entry[]>> {
  const { repository, commit } = snapshot;
  const versions = new Map<string, Entry[]>();
  const listed = paths.filter((path) => !path.includes('\n'));
  if (!repository || !commit || listed.length === 0) return versions;
  // :100644 000000 5716ca59… 00000000… D, then the path as a record of its own
  const output = await repository.git(
    [
      'log',
      '--stdin',
      '--format=',
      '--raw',
      '--root',
      '--no-abbrev',
      '--no-renames',
      '--no-follow',
      '--full-history',
      '-m',
      '-z',
    ],
    { input: pathBytes([commit, '--', ...listed, ''].join('\n')) },
  );
  const records = splitRecords(output);
  records.forEach((record, index) => {
    const [, mode, id] = /^\n?:\d+ (\d+) \w+ (\w+) [AMT]$/.exec(record) ?? [];
    const path = records[index + 1];
    if (mode && id && path) getOrCreate(versions, path, () => []).push({ path, mode: modeOf(mode), id });
  });
  return versions;
}

/** When the last commit that touched any of the paths was made, in ISO 8601 and the committer's own zone. */
export async function lastChanged(snapshot: Snapshot, paths: readonly string[]): Promise<string | undefined> {
  const { repository, commit } = snapshot;
  if (!repository || !commit) return undefined;
  return gitValue(repository, [
    'log',
    '-1',
    '--no-show-signature',
    '--no-follow',
    '--format=%cI',
    commit,
    '--',
    ...paths.map((path) => submoduleAbove(snapshot, path) ?? path),
  ]);
}

/** A file in a submodule last changed for this repository when the submodule's commit did. */
function submoduleAbove({ entries }: Snapshot, path: string): string | undefined {
  return foldersAbove(path).find((folder) => entries.get(folder)?.mode === 'submodule');
}

/** The newest commits that touched any of the paths. */
export async function lastCommits(
  { repository, commit }: Snapshot,
  paths: readonly string[],
  most: number,
): Promise<string[]> {
  if (!repository || !commit) return [];
  const input = pathBytes([commit, '--', ...paths.filter((path) => !path.includes('\n')), ''].join('\n'));
  return (await repository.git(['rev-list', `--max-count=${most}`, '--stdin'], { input }))
    .toString()
    .split('\n')
    .filter(Boolean);
}
