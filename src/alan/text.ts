import type { Config } from '../config/schema.js';
import { GalleyError } from '../core/errors.js';
import { blank, positionAt } from '../text/lines.js';
import { CODE, type CodeModes, playerText } from './codes.js';
import { scanAlan } from './scan.js';

export interface GameString {
  readonly line: number;
  readonly text: string;
}

/** The strings of a source that have text for the player, as the player would read them. */
export function gameStrings(source: string, name: string, modes: CodeModes): GameString[] {
  return scanAlan(source).strings.flatMap(({ written, start, line, isClosed }) => {
    if (!isClosed) {
      const { column } = positionAt(source, start - 1);
      throw new GalleyError(
        `${name}:${line}:${column}: This string never ends. Look for a missing quote here or above.`,
      );
    }
    const text = playerText(written, modes);
    return text ? { line, text } : [];
  });
}

/** The game sources among a repository's paths. Other languages use `.i` too, so it needs a sign of ALAN. */
export function gameSources(paths: readonly string[], config: Config): string[] {
  const isAlan =
    config.transcripts.some(({ runner }) => runner === 'alan') ||
    paths.some((path) => path.endsWith('.alan'));
  return isAlan ? paths.filter((path) => /\.(?:alan|i)$/.test(path)) : [];
}

/** The source with all but the player's words blanked out. */
export function onlyGameText(source: string): string {
  let end = 0;
  const strings = scanAlan(source).strings.filter(({ isClosed }) => isClosed);
  return strings
    .map(({ written, start }) => {
      const before = blank(source.slice(end, start));
      end = start + written.length;
      return before + written.replace(CODE, hideCode);
    })
    .join('');
}

/** Letters next to `$$` or a parameter are only part of a word. The code becomes digits, so spelling skips them. */
function hideCode(code: string): string {
  return /[pnit_]/i.test(code) ? blank(code) : '0'.repeat(code.length);
}
