import { folderOf, foldersAbove, pathFromBytes, resolvePath } from '../../core/paths.js';
import type { ArchivedFile } from './rule.js';

/** The symlinks in an archive whose targets it does not hold. */
export function findDanglingSymlinks(files: readonly ArchivedFile[]): ArchivedFile[] {
  const symlinks = files.filter(({ mode }) => mode === 'symlink');
  if (symlinks.length === 0) return [];
  const present = new Set(files.flatMap(({ path }) => [path, ...foldersAbove(path)]));
  const linkPaths = new Set(symlinks.map(({ path }) => path));
  return symlinks.filter(({ path, bytes }) => {
    const target = resolvePath(folderOf(path), pathFromBytes(bytes));
    return (
      target === undefined ||
      !(present.has(target) || foldersAbove(target).some((folder) => linkPaths.has(folder)))
    );
  });
}
