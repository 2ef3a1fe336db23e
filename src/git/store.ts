import type { Repository } from './repository.js';

/** Adds blobs to the repository, byte for byte and in one process. `blobId` gives the id of each. */
export async function storeBlobs(repository: Repository, blobs: readonly Buffer[]): Promise<void> {
  const stream = blobs.flatMap((blob) => [Buffer.from(`blob\ndata ${blob.length}\n`), blob]);
  await repository.git(['fast-import', '--quiet'], { input: Buffer.concat(stream) });
}
