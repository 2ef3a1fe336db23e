import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../core/digest.js';
import { blobId } from '../git/snapshot.js';
import { type FileWrite, writeFile } from '../git/write.js';

// A record of what Galley wrote, so that an outdated build is not taken for somebody's work. It is not part of the
// cache, which `--no-cache` turns off and each upgrade empties. If it is lost, Galley only saves a needless copy.

export interface WrittenFiles {
  has(file: FileWrite): boolean;
  add(files: readonly FileWrite[]): void;
}

/** One version may be staged while a newer one is on disk. */
const VERSIONS = 4;

interface Stored {
  /** The folder that the paths count from. It is empty for the work tree, which may be moved. */
  readonly folder: string;
  readonly files: readonly (readonly [path: string, ids: readonly string[]])[];
}

/** The record for one folder, which is kept under `stateFolder`. */
export function openWrittenFiles(stateFolder: string, folder: string): WrittenFiles {
  const records = join(stateFolder, 'written');
  const name = `${digest(folder)}.json`;
  const stored = readRecord(join(records, name));
  const written = new Map(stored?.files);
  return {
    has: ({ path, bytes }) => written.get(path)?.includes(blobId(bytes)) ?? false,
    add(files) {
      let isChanged = false;
      for (const { path, bytes } of files) {
        const [id, known = []] = [blobId(bytes), written.get(path)];
        if (known[0] === id) continue;
        written.set(path, [...new Set([id, ...known])].slice(0, VERSIONS));
        isChanged = true;
      }
      if (!isChanged) return;
      try {
        if (!stored) removeUnusedRecords(records);
        const record: Stored = { folder, files: [...written] };
        writeFile(records, { path: name, bytes: Buffer.from(JSON.stringify(record)) });
      } catch {
        // A read-only git directory must not stop a build.
      }
    },
  };
}

function readRecord(file: string): Stored | undefined {
  try {
    const { folder, files } = JSON.parse(readFileSync(file, 'utf8')) as Stored;
    const isSound = typeof folder === 'string' && files.every(([, ids]) => Array.isArray(ids));
    return isSound ? { folder, files } : undefined;
  } catch {
    return undefined;
  }
}

/** Each `--out` folder gets a record, and many of those folders are temporary. */
function removeUnusedRecords(records: string): void {
  for (const name of existsSync(records) ? readdirSync(records) : []) {
    const { folder } = readRecord(join(records, name)) ?? {};
    if (folder && !existsSync(folder)) rmSync(join(records, name), { force: true });
  }
}
