import { getOrCreate } from '../core/collections.js';
import { foldersAbove, joinPath, pathBelow } from '../core/paths.js';
import { decode } from '../text/decode.js';
import { isRegular, type Snapshot } from './snapshot.js';
import { wildmatch } from './wildmatch.js';

interface Pattern {
  /** The folder of the `.gitignore`. */
  readonly folder: string;
  readonly isNegated: boolean;
  readonly matches: (path: string) => boolean;
}

const byFolder = new WeakMap<Snapshot, Map<string, Promise<Pattern[]>>>();

/** Whether the snapshot's own `.gitignore` files ignore a path. The user's private excludes do not count. */
export async function isIgnored(snapshot: Snapshot, path: string): Promise<boolean> {
  if (path === '') return false;
  const known = byFolder.get(snapshot) ?? new Map<string, Promise<Pattern[]>>();
  byFolder.set(snapshot, known);
  const bare = path.replace(/\/$/, '');
  const folders = foldersAbove(bare);
  const files = folders.map((folder) => getOrCreate(known, folder, () => readPatterns(snapshot, folder)));
  const patterns = (await Promise.all(files)).flat();

  const isExcluded = (name: string, ending: string): boolean => {
    const last = patterns.findLast(({ folder, matches }) => {
      const below = pathBelow(folder, name);
      return Boolean(below) && matches(below + ending);
    });
    return last?.isNegated === false;
  };
  // No pattern can take back a file whose folder is ignored.
  return folders.some((folder) => isExcluded(folder, '/')) || isExcluded(bare, path.slice(bare.length));
}

async function readPatterns(snapshot: Snapshot, folder: string): Promise<Pattern[]> {
  const entry = snapshot.entries.get(joinPath(folder, '.gitignore'));
  if (!entry || !isRegular(entry)) return [];
  return decode(await snapshot.read(entry))
    .text.split(/\r?\n/)
    .map(withoutTrailingSpaces)
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => ({ folder, isNegated: line.startsWith('!'), matches: wildmatch(line.replace(/^!/, '')) }));
}

/** A space after a backslash stays. */
function withoutTrailingSpaces(line: string): string {
  let end = 0;
  for (let index = 0; index < line.length; index++) {
    if (line[index] === '\\') index += 1;
    else if (line[index] === ' ') continue;
    end = index + 1;
  }
  return line.slice(0, end);
}
