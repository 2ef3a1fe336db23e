import { LimitError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { checkOut } from '../../git/checkout.js';
import { earlierVersions } from '../../git/history.js';
import { parseLfsPointer, readLocalLfsContent } from '../../git/lfs.js';
import { blobId, type Entry, isRegular, type Snapshot } from '../../git/snapshot.js';
import type { ReverseCopyMapping } from './reverse-mapping.js';
import { type Content, type Source, sourceOf } from './source.js';

/** The id that git would give these bytes at a path. */
export async function idAt(snapshot: Snapshot, path: string, bytes: Buffer): Promise<string> {
  return blobId(await snapshot.toBlob(path, bytes), snapshot.repository?.hashAlgorithm);
}

/**
 * Of files that lie where a copy would but have no source, those that an earlier source produced. That is, some
 * version of the source in git's history gives exactly this file. Others are somebody's own.
 */
export async function findOrphans(
  snapshot: Snapshot,
  reverseMappings: readonly ReverseCopyMapping[],
  candidates: readonly Entry[],
): Promise<Set<string>> {
  // A copy may be made of a copy, so a chain is as long as the list of entries.
  const ancestry = (path: string, depth = reverseMappings.length): string[] =>
    (depth > 0 ? reverseMappings : [])
      .flatMap((mapping) => mapping.sourcesOf(path))
      .flatMap((source) => [source, ...ancestry(source, depth - 1)]);
  const versions = await earlierVersions(
    snapshot,
    candidates.flatMap(({ path }) => ancestry(path)),
  );

  const stored = (path: string): Source[] =>
    (versions.get(path) ?? []).filter(isRegular).map((entry) => storedSource(snapshot, entry));
  const earlier = (path: string, depth = reverseMappings.length): Source[] =>
    (depth > 0 ? reverseMappings : []).flatMap(({ sourcesOf, derive }) =>
      sourcesOf(path).flatMap((source) => [...stored(source), ...earlier(source, depth - 1)].map(derive)),
    );

  const orphans = new Set<string>();
  for (const entry of candidates) {
    for (const source of earlier(entry.path)) {
      if (!(await produces(snapshot, source, entry))) continue;
      orphans.add(entry.path);
      break;
    }
  }
  return orphans;
}

/** A version from history. A work tree would look for it on disk. */
function storedSource(snapshot: Snapshot, entry: Entry): Source {
  const read = async (): Promise<Content> => {
    const blob = (await snapshot.repository?.blobs.read(entry.id, LIMITS.fileSize)) ?? Buffer.alloc(0);
    const { repository } = snapshot;
    const pointer = parseLfsPointer(blob);
    if (!pointer) return { bytes: checkOut(blob, snapshot.attributes(entry.path)) };
    return {
      bytes: (repository && readLocalLfsContent(repository, entry.path, pointer, LIMITS.fileSize)) ?? blob,
    };
  };
  return { ...sourceOf(snapshot, entry), read };
}

async function produces(snapshot: Snapshot, source: Source, { path, id }: Entry): Promise<boolean> {
  try {
    return (await idAt(snapshot, path, (await source.read()).bytes)) === id;
  } catch (error) {
    if (error instanceof LimitError) return false;
    throw error;
  }
}
