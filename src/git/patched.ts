import { isInLfs } from './lfs.js';
import { blobId, createSnapshot, type Entry, type Snapshot } from './snapshot.js';
import type { FileWrite } from './write.js';

/** The snapshot as it would be once some of its files were written anew. */
export async function withFiles(snapshot: Snapshot, files: readonly FileWrite[]): Promise<Snapshot> {
  const entries = new Map(snapshot.entries);
  const blobs = new Map<Entry, Buffer>();
  const inLfs = new Map<string, Buffer>();
  for (const { path, bytes } of files) {
    const blob = await snapshot.toBlob(path, bytes);
    const entry = {
      path,
      mode: entries.get(path)?.mode ?? 'file',
      id: blobId(blob, snapshot.repository?.hashAlgorithm),
    };
    entries.set(path, entry);
    blobs.set(entry, blob);
    if (isInLfs(snapshot.attributes(path))) inLfs.set(path, bytes);
  }
  const readBlob: Snapshot['readBlob'] = async (entry, maxSize) =>
    blobs.get(entry) ?? snapshot.readBlob(entry, maxSize);
  const patched = await createSnapshot({ ...snapshot, entries, readBlob }, snapshot.attributes);
  // Git LFS has no object yet for the new pointers.
  const read: Snapshot['read'] = async (file, maxSize) =>
    inLfs.get(typeof file === 'string' ? file : file.path) ?? patched.read(file, maxSize);
  return { ...patched, read };
}
