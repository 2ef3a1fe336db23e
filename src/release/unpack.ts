import { unzipSync } from 'fflate';
import { Parser, type ReadEntry } from 'tar';

// Archives are read back by libraries that know nothing of how they were written.

/** The content of each member of a zip file, in order. A symlink's is its target. */
export function unpackZip(archive: Buffer): Buffer[] {
  const contents: Buffer[] = [];
  // fflate files members by name, and gives "café" in UTF-8 and in ISO-8859-1 the same one: a repeat starts a new pass.
  for (let isWhole = false; !isWhole; ) {
    const names = new Set<string>();
    let skip = contents.length;
    isWhole = true;
    const files = unzipSync(archive, {
      filter({ name }) {
        if (skip-- > 0) return false;
        isWhole &&= !names.has(name);
        names.add(name);
        return isWhole;
      },
    });
    for (const data of Object.values(files))
      contents.push(Buffer.from(data.buffer, data.byteOffset, data.length));
  }
  return contents;
}

/** The content of each member of a tar.gz file, in order. A symlink's is empty. */
export function unpackTarGz(archive: Buffer): Promise<Buffer[]> {
  return new Promise((resolve, reject) => {
    const contents: Promise<Buffer>[] = [];
    new Parser({ strict: true, maxDecompressionRatio: Infinity })
      .on('entry', (entry: ReadEntry) => contents.push(entry.concat()))
      .on('error', reject)
      .on('end', () => resolve(Promise.all(contents)))
      .end(archive);
  });
}
