import type { Files } from '../asciidoc/job.js';
import { digest } from '../core/digest.js';

type Look = 'find' | 'list' | 'changedAt';

/** What a rendering looked at, hits and misses alike, and what it saw there. */
export type Reads = readonly (readonly [look: Look, path: string, seen: string])[];

interface Recording {
  readonly files: Files;
  reads(): Reads;
  /** The files that were found, and those among them that were decoded, as their authors know them. */
  readonly sources: ReadonlySet<string>;
  readonly texts: ReadonlySet<string>;
}

async function see(files: Files, look: Look, path: string): Promise<string> {
  if (look === 'list') return digest(await files.list(path));
  if (look === 'changedAt') return (await files.changedAt(path)) ?? '';
  const found = await files.find(path);
  return found.kind === 'file' ? `${found.id} ${found.origin}` : `${found.kind} ${found.path}`;
}

/** Whether the files would show a rendering just what it saw before. */
export async function stillHold(reads: Reads, files: Files): Promise<boolean> {
  for (const [look, path, seen] of reads) {
    if ((await see(files, look, path)) !== seen) return false;
  }
  return true;
}

export function record(files: Files): Recording {
  const reads = new Map<string, Reads[number]>();
  const sources = new Set<string>();
  const texts = new Set<string>();
  const note = async (look: Look, path: string): Promise<void> => {
    const key = `${look} ${path}`;
    if (reads.has(key)) return;
    reads.set(key, [look, path, await see(files, look, path)]);
    const found = look === 'find' ? await files.find(path) : undefined;
    if (found?.kind === 'file') sources.add(found.origin);
  };
  return {
    sources,
    texts,
    reads: () => [...reads.values()],
    files: {
      find: (path) => note('find', path).then(() => files.find(path)),
      bytes: (path) => note('find', path).then(() => files.bytes(path)),
      list: (folder) => note('list', folder).then(() => files.list(folder)),
      changedAt: (path) => note('changedAt', path).then(() => files.changedAt(path)),
      async text(path, encoding) {
        await note('find', path);
        const source = await files.text(path, encoding);
        if (source) texts.add(source.origin);
        return source;
      },
    },
  };
}
