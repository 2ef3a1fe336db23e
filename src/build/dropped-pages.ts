import type { Manual } from '../asciidoc/job.js';
import { folderOf, pathBelow } from '../core/paths.js';
import { formatNamed } from '../formats/index.js';
import { listOnDisk } from '../git/disk.js';
import { lastCommits } from '../git/history.js';
import { openCommit } from '../git/stored.js';
import { idAt } from '../project/copies/orphans.js';
import { openProject, type Project } from '../project/project.js';
import { buildManual, type DerivedFile } from './derived-files.js';

/** How many of the commits that last touched the leftover pages are rebuilt to recognise them. */
const COMMITS_TRIED = 3;

/** In a format that makes a folder: the pages that an earlier commit built to these very bytes, and that are gone now. */
export async function findDroppedPages(
  project: Project,
  manual: Manual,
  format: string,
  files: readonly DerivedFile[],
): Promise<string[]> {
  const { snapshot, config, cache } = project;
  const { repository, commit } = snapshot;
  if (formatNamed(format).layout !== 'folder' || !repository || !commit || !files[0]) return [];
  const folder = folderOf(files[0].path);
  const onDisk = snapshot.findIgnored && repository.root ? listOnDisk(repository.root, folder) : [];
  const extras = new Set(
    [...onDisk, ...snapshot.entries.keys()].filter(
      (path) => pathBelow(folder, path) && formatNamed(format).owns(manual, path),
    ),
  );
  for (const { path } of files) extras.delete(path);
  if (extras.size === 0) return [];

  const dropped: string[] = [];
  for (const earlier of new Set([commit, ...(await lastCommits(snapshot, [...extras], COMMITS_TRIED))])) {
    const before = await openProject(await openCommit(repository, earlier), config, { cache });
    for (const { path, bytes } of (await buildManual(before, manual, format)).files) {
      const found = extras.has(path) ? await snapshot.resolve(path) : undefined;
      if (found?.kind !== 'file' || found.entry.id !== (await idAt(snapshot, path, bytes))) continue;
      extras.delete(path);
      if (manual.commit || !snapshot.isTracked(path)) dropped.push(path);
    }
    if (extras.size === 0) break;
  }
  return dropped;
}
