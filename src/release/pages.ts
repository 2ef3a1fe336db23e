import { GalleyError } from '../core/errors.js';
import { compareText } from '../core/finding.js';
import { foldersAbove, joinPath, whyUnwritable } from '../core/paths.js';
import { blobId, isRegular, type Snapshot } from '../git/snapshot.js';
import type { FileWrite, Writes } from '../git/write.js';

/** What one commit puts on one pages branch. */
export interface Publication {
  readonly branch: string;
  readonly message: string;
  readonly folders: readonly PublishedFolder[];
}

export interface PublishedFolder {
  readonly path: string;
  /** Their paths are relative to the folder. */
  readonly files: readonly FileWrite[];
}

/** Lists what Galley put in a folder, which is all that it may later delete there. */
const RECORD = '.galley-published';
const RECORD_HEADING = '# Files that Galley published here, format 1';

/** Without it, GitHub Pages runs Jekyll, which drops every file whose name starts with an underscore. */
const NO_JEKYLL: FileWrite = { path: '.nojekyll', bytes: Buffer.alloc(0) };

/** What must change on the branch, whose tip is undefined while it does not exist. Nothing, where it is up to date. */
export async function publicationWrites(
  { branch, folders }: Publication,
  tip: Snapshot | undefined,
): Promise<Writes> {
  const wanted = folders.flatMap(({ path: folder, files }) =>
    [...files, recordOf(files)].map(({ path, bytes }) => ({ path: joinPath(folder, path), bytes })),
  );
  if (!tip) return { files: [NO_JEKYLL, ...wanted], removals: [] };

  const paths = new Set(wanted.map(({ path }) => path));
  const earlier = await Promise.all(folders.map(({ path }) => listPublishedFiles(tip, path)));
  const removals = new Set(earlier.flat().filter((path) => !paths.has(path)));
  const staying = [...tip.entries.values()].filter(({ path }) => !removals.has(path));
  const needed = new Set([...paths].flatMap(foldersAbove));
  const obstacle = staying.find(
    (entry) =>
      needed.has(entry.path) ||
      (paths.has(entry.path) && !isRegular(entry)) ||
      foldersAbove(entry.path).some((folder) => paths.has(folder)),
  );
  if (obstacle) {
    throw new GalleyError(
      `Cannot publish to the branch ${branch}: ${obstacle.path} is in the way there. Move it, or give the stream another "to".`,
    );
  }

  const files: FileWrite[] = [];
  for (const file of wanted) {
    const id = blobId(await tip.toBlob(file.path, file.bytes), tip.repository?.hashAlgorithm);
    if (tip.entries.get(file.path)?.id !== id) files.push(file);
  }
  return { files, removals: [...removals] };
}

function recordOf(files: readonly FileWrite[]): FileWrite {
  const lines = [RECORD_HEADING, ...files.map(({ path }) => path).sort(compareText), ''];
  return { path: RECORD, bytes: Buffer.from(lines.join('\n')) };
}

/** The files that an earlier run published in a folder, and that are still there. */
async function listPublishedFiles(tip: Snapshot, folder: string): Promise<string[]> {
  const record = tip.entries.get(joinPath(folder, RECORD));
  if (!record || !isRegular(record)) return [];
  const [heading, ...paths] = (await tip.read(record)).toString().split(/\r?\n/);
  if (heading !== RECORD_HEADING) return [];
  return paths
    .map((path) => joinPath(folder, path))
    .filter((path) => tip.entries.has(path) && !whyUnwritable(path));
}
