import { posix } from 'node:path';
import { GalleyError } from '../core/errors.js';
import { compareText } from '../core/finding.js';
import { folderOf, foldersAbove, joinPath, pathBelow, whyUnwritable } from '../core/paths.js';
import { VERSIONS_SCRIPT } from '../formats/html/version-switcher.js';
import { blobId, entriesNamed, isRegular, type Snapshot } from '../git/snapshot.js';
import type { FileWrite, Writes } from '../git/write.js';
import {
  CATALOG,
  groupVersions,
  type ManualVersion,
  type PublishedManual,
  readManuals,
  writeCatalog,
} from './front-page/catalog.js';
import { frontPage, isUneditedFrontPage, versionsScript } from './front-page/front-page.js';

/** What one commit puts on one pages branch. */
export interface Publication {
  readonly branch: string;
  readonly message: string;
  readonly folders: readonly PublishedFolder[];
  /** The folder that gets the front page and the list of versions. Without it, neither is written. */
  readonly root?: string;
}

export interface PublishedFolder {
  readonly path: string;
  /** Their paths are relative to the folder. */
  readonly files: readonly FileWrite[];
  readonly manuals?: readonly PublishedManual[];
}

/** Lists what Galley put in a folder, which is all that it may later delete there. */
const RECORD = '.galley-published';
const RECORD_HEADING = '# Files that Galley published here, format 1';

/** Without it, GitHub Pages runs Jekyll, which drops every file whose name starts with an underscore. */
const NO_JEKYLL: FileWrite = { path: '.nojekyll', bytes: Buffer.alloc(0) };

const FRONT_PAGE = 'index.html';

/** What must change on the branch, whose tip is undefined while it does not exist. Nothing, where it is up to date. */
export async function publicationWrites(
  publication: Publication,
  tip: Snapshot | undefined,
): Promise<Writes> {
  const { branch, root } = publication;
  const folders = publication.folders.map(withCatalog);
  const manualFiles = folders.flatMap(({ path: folder, files }) =>
    [...files, recordOf(files)].map(({ path, bytes }) => ({ path: joinPath(folder, path), bytes })),
  );
  const earlier = tip ? await Promise.all(folders.map(({ path }) => listPublishedFiles(tip, path))) : [];
  const replaced = new Set(
    folders.flatMap(({ path }, index) => earlier[index]?.map((file) => joinPath(path, file)) ?? []),
  );
  const shared = root === undefined ? [] : await sharedFiles(root, folders, tip, replaced);
  const wanted = [
    ...manualFiles,
    ...shared.filter(({ path }) => !manualFiles.some((file) => file.path === path)),
  ];
  if (!tip) return { files: [NO_JEKYLL, ...wanted], removals: [] };

  const paths = new Set(wanted.map(({ path }) => path));
  const removals = new Set([...replaced].filter((path) => !paths.has(path)));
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

function withCatalog(folder: PublishedFolder): PublishedFolder {
  if (!folder.manuals) return folder;
  return { ...folder, files: [...folder.files, { path: CATALOG, bytes: writeCatalog(folder.manuals) }] };
}

function recordOf(files: readonly FileWrite[]): FileWrite {
  const lines = [RECORD_HEADING, ...files.map(({ path }) => path).sort(compareText), ''];
  return { path: RECORD, bytes: Buffer.from(lines.join('\n')) };
}

/** The files that an earlier run published in a folder, and that are still there, by their paths in the folder. */
async function listPublishedFiles(tip: Snapshot, folder: string): Promise<string[]> {
  const record = tip.entries.get(joinPath(folder, RECORD));
  if (!record || !isRegular(record)) return [];
  const [heading, ...paths] = (await tip.read(record)).toString().split(/\r?\n/);
  if (heading !== RECORD_HEADING) return [];
  return paths.filter(
    (path) => path && tip.entries.has(joinPath(folder, path)) && !whyUnwritable(joinPath(folder, path)),
  );
}

/** The two files that tell of every version, so that no version's own pages need to. */
async function sharedFiles(
  root: string,
  folders: readonly PublishedFolder[],
  tip: Snapshot | undefined,
  replaced: ReadonlySet<string>,
): Promise<FileWrite[]> {
  const manuals = groupVersions(await listVersions(root, folders, tip));
  const script = { path: joinPath(root, VERSIONS_SCRIPT), bytes: Buffer.from(versionsScript(manuals)) };
  if (tip && (await hasOwnFrontPage(tip, root, replaced))) return [script];
  return [{ path: joinPath(root, FRONT_PAGE), bytes: Buffer.from(frontPage(manuals)) }, script];
}

/** The manuals that the branch will hold: those being published, and those of every other folder. */
async function listVersions(
  root: string,
  folders: readonly PublishedFolder[],
  tip: Snapshot | undefined,
): Promise<ManualVersion[]> {
  const versions: ManualVersion[] = [];
  const add = (path: string, files: readonly string[], manuals: readonly PublishedManual[]): void => {
    const folder = pathBelow(root, path);
    if (folder !== undefined) versions.push(...manuals.map((manual) => ({ ...manual, folder, files })));
  };
  for (const { path, files, manuals = [] } of folders)
    add(path, files.map((file) => file.path).sort(compareText), manuals);
  if (!tip) return versions;
  for (const record of entriesNamed(tip.entries, RECORD)) {
    const path = folderOf(record.path);
    if (folders.some((folder) => folder.path === path)) continue;
    const files = await listPublishedFiles(tip, path);
    add(path, files, await readManuals(files, (file) => tip.read(joinPath(path, file), Infinity)));
  }
  return versions;
}

async function hasOwnFrontPage(tip: Snapshot, root: string, replaced: ReadonlySet<string>): Promise<boolean> {
  // Jekyll makes the front page of a README where there is no index.
  const usesJekyll = !tip.entries.has(joinPath(root, NO_JEKYLL.path));
  const names = usesJekyll
    ? /^(?:index\.(?:x?html?|md|markdown)|readme\.(?:md|markdown))$/i
    : /^index\.x?html?$/i;
  for (const entry of tip.entries.values()) {
    if (folderOf(entry.path) !== root || !names.test(posix.basename(entry.path)) || replaced.has(entry.path))
      continue;
    if (!isRegular(entry) || !isUneditedFrontPage(await tip.read(entry, Infinity))) return true;
  }
  return false;
}
