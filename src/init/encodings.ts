import { groupBy } from '../core/collections.js';
import { globMatcher } from '../core/globs.js';
import { commonFolder, folderOf, joinPath } from '../core/paths.js';
import { count } from '../core/words.js';
import { MIXED } from '../text/decode.js';
import { CODE_PAGE } from '../text/detect-encoding-mismatch.js';
import { encodingLabel, isWestern, LATIN_1, WINDOWS_1252 } from '../text/encodings.js';
import { isLegacy, type Suggestion, type TextFile } from './scan-files.js';
import { kindGlob, literalGlob, scalar } from './yaml.js';

/** Where no glob fits, this many files are still named one by one. */
const MAX_NAMED = 5;
const PROSE = /\.(?:txt|md|html?)$/i;
const LABELS: Readonly<Record<string, string>> = {
  [MIXED]: 'a mix of encodings',
  [CODE_PAGE]: 'a code page that you must name under "encodings"',
};

/** Declares the legacy encodings that nothing declares yet, so that a file saved as UTF-8 by mistake is caught. */
export function suggestEncodings(files: readonly TextFile[]): Suggestion {
  const legacy = files.filter(isLegacy);
  const found = [...groupBy(legacy, ({ encoding = '' }) => encoding)].map(([encoding, some]) => {
    const label = LABELS[encoding] ?? encodingLabel(encoding);
    return `${count(some.length, 'file')} in ${label}${some.length > 1 ? ', such as' : ':'} ${some[0]?.path}`;
  });
  const western = legacy.filter(({ isDeclared, encoding }) => !isDeclared && isWestern(encoding));
  const lines = [...groupBy(western, ({ path }) => kindGlob(path))].flatMap(([kind, some]) =>
    declare(kind, some, files),
  );
  const yaml = [
    '# Guessed from the bytes, which look alike in every 8-bit code page. Correct any that is wrong.',
    'encodings:',
    ...lines,
  ];
  return { found, yaml: lines.length > 0 ? yaml : [] };
}

/** One glob for files of a kind, unless it would take in a file that is, or is declared, something else. */
function declare(kind: string, some: readonly TextFile[], all: readonly TextFile[]): string[] {
  const folder = commonFolder(some.map(({ path }) => folderOf(path)));
  const glob = joinPath(literalGlob(folder), kind);
  const takes = globMatcher([glob]);
  const isOther = ({ isDeclared, encoding }: TextFile): boolean =>
    isDeclared || (encoding !== undefined && !isWestern(encoding));
  // A stray file at the top says nothing about every other of its kind, and nor does an old README.
  const isTelling = (folder !== '' || some.length > 1) && (some.length > MAX_NAMED || !PROSE.test(kind));
  if (isTelling && !all.some((file) => isOther(file) && takes(file.path))) {
    const isWindows = some.some(({ encoding }) => encoding === WINDOWS_1252);
    return [`  ${scalar(glob)}: ${isWindows ? WINDOWS_1252 : LATIN_1}`];
  }
  return some.length > MAX_NAMED
    ? []
    : some.map(({ path, encoding }) => `  ${scalar(literalGlob(path))}: ${encoding}`);
}
