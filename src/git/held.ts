import { mapInBatches, once } from '../core/collections.js';
import { withLf } from '../text/lines.js';
import { createLfsPointer, isInLfs } from './lfs.js';
import type { Repository } from './repository.js';
import { blobId } from './snapshot.js';
import { listIndex, openBase } from './stored.js';
import { openWorkTree } from './work-tree.js';
import type { FileWrite } from './write.js';

/**
 * The files whose bytes git could not give back, from the index or from HEAD. Git's own word that a file is
 * unmodified is not enough: a clean filter may drop lines, and `--assume-unchanged` hides any edit.
 */
export async function findUnheldFiles(
  repository: Repository,
  files: readonly FileWrite[],
): Promise<FileWrite[]> {
  if (files.length === 0 || !repository.root) return [...files];
  const idOf = (bytes: Buffer): string => blobId(bytes, repository.hashAlgorithm);
  const { entries, changed } = await listIndex(repository, { withDisk: true });
  const staged = new Map(entries.map(({ path, id }) => [path, id]));
  const modified = new Set(changed);
  const workTree = once(() => openWorkTree(repository));
  const head = once(async () => openBase(await workTree()));

  const isHeld = async ({ path, bytes }: FileWrite): Promise<boolean> => {
    const [id, stagedId] = [idOf(bytes), staged.get(path)];
    if (id === stagedId) return true;
    if (stagedId !== undefined && !modified.has(path)) {
      if (idOf(withLf(bytes)) === stagedId || idOf(createLfsPointer(bytes)) === stagedId) return true;
      // Git LFS would download its content for this.
      const mayDownload = isInLfs((await workTree()).attributes(path));
      if (!mayDownload && (await checkOutWithGit(repository, path, stagedId)).equals(bytes)) return true;
    }
    return (await head()).entries.get(path)?.id === id;
  };
  return (await mapInBatches(files, async (file) => ((await isHeld(file)) ? [] : [file]))).flat();
}

/** A blob as git would write it to disk, with the user's own filters and settings. Empty if a filter fails. */
function checkOutWithGit(repository: Repository, path: string, id: string): Promise<Buffer> {
  return repository.git(['cat-file', '--filters', `--path=${path}`, id], { allowStatus: [128] });
}
