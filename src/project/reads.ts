import type { Files } from '../asciidoc/job.js';
import { digest } from '../core/digest.js';

type ReadKind = 'find' | 'list' | 'changedAt';

/** What a rendering looked at, hits and misses alike, and what it saw there. */
export type Reads = readonly (readonly [look: ReadKind, path: string, seen: string])[];

interface Recording {
  readonly files: Files;
  reads(): Reads;
  /** The files that were found, and those among them that were decoded, as their authors know them. */
  readonly sources: ReadonlySet<string>;
  readonly texts: ReadonlySet<string>;
  /** The files of which only a Git LFS pointer is here, each with the reason where a download failed. */
  readonly pointers: ReadonlyMap<string, string | undefined>;
}

async function fingerprintRead(files: Files, kind: ReadKind, path: string): Promise<string> {
  if (kind === 'list') return digest(await files.list(path));
  if (kind === 'changedAt') return (await files.changedAt(path)) ?? '';
  const found = await files.find(path);
  return found.kind === 'file'
    ? `${found.id} ${found.origin}`
    : `${found.kind} ${found.path} ${found.reason ?? ''}`;
}

/** Whether the files would show a rendering just what it saw before. */
export async function areReadsUnchanged(reads: Reads, files: Files): Promise<boolean> {
  for (const [kind, path, seen] of reads) {
    if ((await fingerprintRead(files, kind, path)) !== seen) return false;
  }
  return true;
}

export function recordReads(files: Files): Recording {
  const reads = new Map<string, Reads[number]>();
  const sources = new Set<string>();
  const texts = new Set<string>();
  const note = async (kind: ReadKind, path: string): Promise<void> => {
    const key = `${kind} ${path}`;
    if (reads.has(key)) return;
    reads.set(key, [kind, path, await fingerprintRead(files, kind, path)]);
    const found = kind === 'find' ? await files.find(path) : undefined;
    if (found?.kind === 'file') sources.add(found.origin);
  };
  const pointers = new Map<string, string | undefined>();
  const notePointer = async (path: string): Promise<undefined> => {
    const found = await files.find(path);
    if (found.kind === 'file') pointers.set(found.origin, found.reason);
  };
  return {
    pointers,
    sources,
    texts,
    reads: () => [...reads.values()],
    files: {
      find: (path) => note('find', path).then(() => files.find(path)),
      bytes: (path) => note('find', path).then(async () => (await files.bytes(path)) ?? notePointer(path)),
      list: (folder) => note('list', folder).then(() => files.list(folder)),
      changedAt: (path) => note('changedAt', path).then(() => files.changedAt(path)),
      async text(path, encoding) {
        await note('find', path);
        const source = await files.text(path, encoding);
        if (source) texts.add(source.origin);
        return source ?? notePointer(path);
      },
    },
  };
}
