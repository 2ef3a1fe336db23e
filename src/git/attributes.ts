import { getOrCreate, once } from '../core/collections.js';
import { folderOf, pathBelow } from '../core/paths.js';
import { decode } from '../text/decode.js';
import { wildmatch } from './wildmatch.js';

/** True where an attribute is set, false where it is unset with `-`, and absent where it is unspecified. */
export type Attributes = Readonly<Record<string, string | boolean | undefined>>;

type Setting = readonly [name: string, value: string | boolean | undefined];

interface Line {
  readonly folder: string;
  readonly matches: () => (path: string) => boolean;
  readonly settings: readonly Setting[];
}

/**
 * Attributes by the given `.gitattributes` files alone. Git would add the user's own files, which differ from
 * machine to machine, and before 2.40 it cannot read them from a commit. A folder's path ends in a slash.
 */
export function attributesFrom(files: ReadonlyMap<string, Buffer>): (path: string) => Attributes {
  const macros = new Map<string, readonly Setting[]>([
    [
      'binary',
      [
        ['text', false],
        ['diff', false],
      ],
    ],
  ]);
  const lines: Line[] = [];
  const outermostFirst = [...files].sort(([a], [b]) => a.length - b.length);
  for (const [path, bytes] of outermostFirst) {
    for (const text of decode(bytes).text.split('\n')) {
      const [, quoted, bare, rest = ''] = /^\s*(?:"((?:\\.|[^"\\])*)"|([^\s#]\S*))\s+(.*)/.exec(text) ?? [];
      const pattern = quoted === undefined ? bare : unquote(quoted);
      if (!pattern || pattern.startsWith('!')) continue;
      const settings = rest.trim().split(/\s+/).map(parseSetting);
      if (pattern.startsWith('[attr]')) macros.set(pattern.slice('[attr]'.length), settings);
      else lines.push({ folder: folderOf(path), matches: once(() => wildmatch(pattern)), settings });
    }
  }

  const apply = (
    attributes: Record<string, Setting[1]>,
    settings: readonly Setting[],
    depth: number,
  ): void => {
    for (const [name, value] of settings) {
      attributes[name] = value;
      if (value === true && depth < 8) apply(attributes, macros.get(name) ?? [], depth + 1);
    }
  };
  const known = new Map<string, Attributes>();
  return (path) =>
    getOrCreate(known, path, () => {
      const attributes: Record<string, Setting[1]> = Object.create(null);
      for (const { folder, matches, settings } of lines) {
        const below = pathBelow(folder, path);
        if (below && matches()(below)) apply(attributes, settings, 0);
      }
      return attributes;
    });
}

/** Whether a file is marked `binary`, or has the attributes that this macro stands for. */
export function isMarkedBinary({ text, diff }: Attributes): boolean {
  return text === false && diff === false;
}

function parseSetting(word: string): Setting {
  if (word.startsWith('-')) return [word.slice(1), false];
  if (word.startsWith('!')) return [word.slice(1), undefined];
  const [name = '', value] = word.split(/=(.*)/);
  return [name, value ?? true];
}

function unquote(text: string): string {
  const escapes: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r' };
  const bytes = Buffer.from(text)
    .toString('latin1')
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (escapes[code] ?? code),
    );
  return Buffer.from(bytes, 'latin1').toString();
}
