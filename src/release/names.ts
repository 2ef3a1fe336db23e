import { posix } from 'node:path';
import { groupBy } from '../core/collections.js';

// GitHub renames an asset whose name is not plain ASCII, and SHA256SUMS would then name files that do not exist.

/** Leaves room for an extension within the 255 bytes that file systems allow. */
const MAX_LENGTH = 200;

/** Accents are dropped, other letters are spelt as their code points, and all else becomes a hyphen. */
function safeName(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(?![\w])[\p{L}\p{N}]/gu, (letter) => `u${letter.codePointAt(0)?.toString(16)}`)
    .replace(/[^\w.-]+/g, '-')
    .replace(/\.{2,}/g, '.')
    .slice(-MAX_LENGTH)
    .replace(/^[.-]+|[.-]+$/g, '');
}

/** What `{version}` stands for: the tag without a leading v, made safe for a file name. */
export function versionName(tag: string): string {
  return safeName(tag.replace(/^v(?=[._-]?\d)/i, '')) || 'release';
}

export function archiveName(template: string | undefined, repo: string, tag: string): string {
  const filled = (template ?? '{repo}-{version}').replace(/\{repo\}|\{version\}/g, (key) =>
    key === '{repo}' ? repo : versionName(tag),
  );
  return safeName(filled) || 'release';
}

/**
 * An asset name for each path: the file's name, after as many of its folders as it takes to make it unique.
 * Names that differ only in letter case count as equal, as they do on GitHub and Windows.
 */
export function assetNames(paths: readonly string[], reserved: readonly string[]): string[] {
  const files = paths.map((path) => ({ parts: path.split('/'), depth: 1 }));
  type File = (typeof files)[number];
  const nameOf = ({ parts, depth }: File): string => safeName(parts.slice(-depth).join('-')) || 'manual';
  const taken = new Set(reserved.map((name) => name.toLowerCase()));
  const findClashing = (): File[] =>
    [...groupBy(files, (file) => nameOf(file).toLowerCase())]
      .flatMap(([name, group]) => (group.length > 1 || taken.has(name) ? group : []))
      .filter(({ parts, depth }) => depth < parts.length);
  for (let rest = findClashing(); rest.length > 0; rest = findClashing())
    for (const file of rest) file.depth++;

  return files.map((file) => {
    const { name: stem, ext } = posix.parse(nameOf(file));
    let name = stem + ext;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${stem}-${number}${ext}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
