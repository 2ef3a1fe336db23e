import { createFinding, type Finding } from '../core/finding.js';
import { folderOf, foldersAbove, pathFromBytes, resolvePath } from '../core/paths.js';
import type { ArchiveFile } from './contents.js';

const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(?:.*\r?\n)*?oid sha256:/;
const MAX_POINTER_SIZE = 1024;

/** The members that only stand for their content: submodules, Git LFS pointers, and symlinks that lead nowhere. */
export function findGaps(members: readonly ArchiveFile[]): Finding[] {
  const present = new Set(members.flatMap(({ path }) => [path, ...foldersAbove(path)]));
  const links = new Set(members.filter(({ mode }) => mode === 'symlink').map(({ path }) => path));
  const isReachable = (path: string | undefined): boolean =>
    path !== undefined && (present.has(path) || foldersAbove(path).some((folder) => links.has(folder)));

  return members.flatMap(({ path, origin, mode, bytes }) => {
    const gap = (problem: string): Finding =>
      createFinding('release-content', { path: origin }, `${origin} ${problem}, or mark it export-ignore.`);
    if (mode === 'folder')
      return gap('is a submodule, so the archive holds an empty folder for it. Copy its files in');
    if (mode !== 'symlink') {
      return bytes.length < MAX_POINTER_SIZE && LFS_POINTER.test(bytes.toString('latin1'))
        ? gap('is kept in Git LFS, so the archive holds only a pointer to it. Commit the file itself')
        : [];
    }
    const target = pathFromBytes(bytes);
    if (isReachable(resolvePath(folderOf(path), target))) return [];
    if (resolvePath(folderOf(origin), target) !== undefined)
      return gap(`is a symlink to ${target}, which the archive does not hold there. Ship its target too`);
    const message = `${origin} is a symlink to ${target}, outside the repository. Replace it, or mark it export-ignore.`;
    return createFinding('symlink-outside', { path: origin }, message, { severity: 'warning' });
  });
}
