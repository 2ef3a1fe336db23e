import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';

// Paths in the engine are relative to the repository's root, with forward slashes. The root itself is ''.

/** `target` as seen from `folder`, or undefined where it is absolute or leaves the repository. */
export function resolvePath(folder: string, target: string): string | undefined {
  if (/^(?:[\\/]|[a-z]:[\\/])/i.test(target) || target.includes('\0')) return undefined;
  const path = posix.join(folder, target).replace(/\/$/, '');
  if (path === '..' || path.startsWith('../')) return undefined;
  return path === '.' ? '' : path;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function joinPath(folder: string, path: string): string {
  return folder && path ? `${folder}/${path}` : folder || path;
}

/** The file's name less its extension. */
export function stemOf(path: string): string {
  return posix.parse(path).name;
}

/** What follows `folder` in `path`: '' for the folder itself, and undefined for a path that lies elsewhere. */
export function pathBelow(folder: string, path: string): string | undefined {
  if (folder === '') return path;
  if (path === folder) return '';
  return path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : undefined;
}

/** The way from a folder to a path, as a link would give it. */
export function relativePath(folder: string, path: string): string {
  return posix.relative(`/${folder}`, `/${path}`);
}

/** The folders that hold a path, from the root down. */
export function foldersAbove(path: string): string[] {
  const names = path.split('/');
  return names.map((_, count) => names.slice(0, count).join('/'));
}

/** The deepest folder that is, or holds, each of the folders. */
export function commonFolder(folders: readonly string[]): string {
  let common = folders[0] ?? '';
  while (folders.some((folder) => pathBelow(common, folder) === undefined)) common = folderOf(common);
  return common;
}

/** Whether a path enters `.git`, under any spelling that a file system takes for it. */
export function entersGitDirectory(path: string): boolean {
  return path
    .replace(/[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g, '')
    .split(/[\\/]/)
    .some((name) => /^(?:\.git|git~1)[. ]*(?::.*)?$/i.test(name));
}

/** Why Galley never writes to a path, or undefined where it may. */
export function whyUnwritable(path: string): string | undefined {
  if (resolvePath('', path) === undefined) return 'leaves the repository';
  if (entersGitDirectory(path)) return 'points into .git';
  if (pathBelow('.github/workflows', path.toLowerCase()) !== undefined)
    return 'points into .github/workflows';
  return undefined;
}

/** The extensions that only AsciiDoc files have, and those that they share with other kinds of file. */
const OWN_EXTENSIONS = ['.adoc', '.asciidoc', '.asc'];
export const ASCIIDOC_EXTENSIONS: readonly string[] = [...OWN_EXTENSIONS, '.ad', '.txt'];

export function isAsciiDoc(path: string): boolean {
  return OWN_EXTENSIONS.includes(extensionOf(path));
}

export function mayBeAsciiDoc(path: string): boolean {
  return ASCIIDOC_EXTENSIONS.includes(extensionOf(path));
}

function extensionOf(path: string): string {
  return path.slice(path.lastIndexOf('.')).toLowerCase();
}

const STRAY_BYTE_BASE = 0xdc00;

/**
 * A file name from git or the disk. In a name that is not UTF-8, each high byte becomes a lone surrogate,
 * which `pathBytes` turns back, so that the name survives the trip.
 */
export function pathFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString('latin1')
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(STRAY_BYTE_BASE + byte.charCodeAt(0)));
}

export function pathBytes(path: string): Buffer {
  if (!/[\udc80-\udcff]/u.test(path)) return Buffer.from(path);
  const parts = path.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    parts.map((part, index) =>
      index % 2 ? Buffer.of(part.charCodeAt(0) - STRAY_BYTE_BASE) : Buffer.from(part),
    ),
  );
}

/** The same for paths that differ only in their numbers, as the chapters of a numbered series do. */
export function seriesOf(path: string): string {
  return path.replace(/\d+/g, '0');
}
