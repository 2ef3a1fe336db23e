import type { FindingDraft } from '../core/finding.js';
import { folderOf, pathFromBytes, resolvePath } from '../core/paths.js';
import { findDanglingSymlinks } from './support/archive-symlinks.js';
import { type ArchivedFile, defineRule } from './support/rule.js';

const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(?:.*\r?\n)*?oid sha256:/;
const MAX_POINTER_SIZE = 1024;

export const releaseContent = defineRule({
  id: 'release-content',
  level: 'warning',
  summary: 'A release archive lacks the real content of a file.',

  checkArchive: (files) => [
    ...files.flatMap(checkContent),
    ...findDanglingSymlinks(files).flatMap(checkSymlink),
  ],
});

function checkContent({ origin, mode, bytes }: ArchivedFile): FindingDraft[] {
  if (mode === 'folder')
    return [
      describe(origin, 'is a submodule, so the archive holds an empty folder for it', 'Copy its files in'),
    ];
  const isPointer =
    mode !== 'symlink' && bytes.length < MAX_POINTER_SIZE && LFS_POINTER.test(bytes.toString('latin1'));
  if (!isPointer) return [];
  return [
    describe(
      origin,
      'is kept in Git LFS, so the archive holds only a pointer to it',
      'Commit the file itself',
    ),
  ];
}

/** One that leaves the repository is for `symlink-outside`. */
function checkSymlink({ origin, bytes }: ArchivedFile): FindingDraft[] {
  const target = pathFromBytes(bytes);
  if (resolvePath(folderOf(origin), target) === undefined) return [];
  return [
    describe(
      origin,
      `is a symlink to ${target}, which the archive does not hold there`,
      'Ship its target too',
    ),
  ];
}

function describe(path: string, problem: string, advice: string): FindingDraft {
  return { place: { path }, problem: `${path} ${problem}.`, advice: `${advice}, or mark it export-ignore.` };
}
