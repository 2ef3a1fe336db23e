import { isAscii } from 'node:buffer';
import { posix } from 'node:path';
import { groupBy } from '../core/collections.js';
import { folderOf, resolvePath, stemOf } from '../core/paths.js';
import { listOf } from '../core/words.js';
import type { Snapshot } from '../git/snapshot.js';
import { type Decoded, decode } from '../text/decode.js';
import { UTF_8 } from '../text/encodings.js';
import { RunFailure } from '../transcripts/failure.js';
import type { RunContext } from '../transcripts/run-context.js';
import { scanAlan } from './scan.js';

/** A folder's only game takes all of its solutions. Otherwise `X*.a3s` belongs to the longest `X.alan`. */
export function createGameFinder(snapshot: Snapshot): (solution: string) => string {
  const sources = [...snapshot.entries.keys()].filter((path) => path.endsWith('.alan'));
  const byFolder = groupBy(sources, folderOf);
  const known = new Set(sources);
  return (solution) => {
    const games = byFolder.get(folderOf(solution)) ?? [];
    if (games.length === 1 && games[0]) return games[0];
    for (let start = solution; stemOf(start) && !start.endsWith('/'); start = start.slice(0, -1)) {
      if (known.has(`${start}.alan`)) return `${start}.alan`;
    }
    const names = listOf(
      games.map((game) => posix.basename(game)),
      'or',
    );
    throw new RunFailure(
      names
        ? `${solution}: No game takes this solution. Start its name with that of ${names}, less ".alan".`
        : `${solution}: Its folder holds no .alan game. Move it beside its game, or list it under "exclude".`,
    );
  };
}

export interface GameEncoding {
  readonly isUtf8: boolean;
  /** The compiler knows UTF-8 by its BOM. Without one, it must be told. */
  readonly needsFlag: boolean;
}

/** How a game is written. A game in plain ASCII is written like the first of its imports that is not. */
export async function detectGameEncoding(
  runContext: RunContext,
  game: string,
  library: readonly string[],
): Promise<GameEncoding> {
  const nonAsciiFiles: Decoded[] = [];
  const declared = (await runContext.fileSettings.encodingOf(game))?.encoding;
  const paths = new Set([game]);
  for (const path of paths) {
    const bytes = await runContext.read(path);
    if (!bytes) continue;
    const decoded = decode(bytes, (await runContext.fileSettings.encodingOf(path))?.encoding);
    if (!isAscii(bytes)) nonAsciiFiles.push(decoded);
    for (const name of scanAlan(decoded.text).imports) {
      const places = [folderOf(game), ...library].flatMap((folder) => resolvePath(folder, name) ?? []);
      const found = places.find((place) => runContext.snapshot.entries.has(place));
      if (found) paths.add(found);
    }
  }
  return {
    isUtf8: (nonAsciiFiles[0]?.encoding ?? declared ?? UTF_8).startsWith(UTF_8),
    needsFlag: nonAsciiFiles.find(({ bom }) => !bom)?.encoding === UTF_8,
  };
}
