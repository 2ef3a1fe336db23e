import { createHash } from 'node:crypto';
import { type LfsPointer, parseLfsPointer } from '../text/lfs-pointer.js';
import type { Attributes } from './attributes.js';
import { tooLarge } from './blobs.js';
import { readIfPlain } from './disk.js';
import type { Repository } from './repository.js';

export { type LfsPointer, MAX_POINTER_SIZE, parseLfsPointer } from '../text/lfs-pointer.js';

export function isInLfs(attributes: Attributes): boolean {
  return attributes.filter === 'lfs';
}

/** The blob that Git LFS stores for some content. It stores an empty file, or a pointer, as it is. */
export function createLfsPointer(content: Buffer): Buffer {
  if (content.length === 0 || parseLfsPointer(content)) return content;
  return Buffer.from(
    `version https://git-lfs.github.com/spec/v1\noid sha256:${sha256(content)}\nsize ${content.length}\n`,
  );
}

/**
 * The content behind a pointer, if this clone has it: in the work tree at `path`, or among its LFS objects.
 * Nothing is downloaded. Content that is larger than `maxSize` throws a `LimitError`.
 */
export function readLocalLfsContent(
  { root, commonDir }: Repository,
  path: string,
  { oid, size }: LfsPointer,
  maxSize: number,
): Buffer | undefined {
  if (size > maxSize) throw tooLarge(size, maxSize);
  const readVerified = (folder: string, file: string): Buffer | undefined => {
    const bytes = readIfPlain(folder, file, size);
    return bytes?.length === size && sha256(bytes) === oid ? bytes : undefined;
  };
  const checkedOut = root === undefined ? undefined : readVerified(root, path);
  return checkedOut ?? readVerified(commonDir, `lfs/objects/${oid.slice(0, 2)}/${oid.slice(2, 4)}/${oid}`);
}

function sha256(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}
