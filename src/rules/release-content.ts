import type { FindingDraft } from '../core/finding.js';
import { folderOf, pathFromBytes, resolvePath } from '../core/paths.js';
import { parseLfsPointer } from '../git/lfs.js';
import { findDanglingSymlinks } from './support/archive-symlinks.js';
import { type ArchivedFile, defineRule } from './support/rule.js';

export const releaseContent = defineRule({
  id: 'release-content',
  level: 'warning',
  summary: 'A release archive lacks the real content of a file.',

  checkArchive: (files) => [
    ...files.flatMap(checkContent),
    ...findDanglingSymlinks(files).flatMap(checkSymlink),
  ],
});

function checkContent({ origin, mode, bytes, unavailable }: ArchivedFile): FindingDraft[] {
  const withReason = (draft: FindingDraft): FindingDraft[] => [
    { ...draft, advice: unavailable ?? draft.advice },
  ];
  if (mode === 'folder')
    return withReason(
      describe(
        origin,
        'is a submodule, so the archive holds an empty folder for it',
        'Set "submodules: true"',
      ),
    );
  if (mode === 'symlink' || !parseLfsPointer(bytes)) return [];
  return withReason(
    describe(
      origin,
      'is kept in Git LFS, so the archive holds only a pointer to it',
      'Give it the attribute filter=lfs',
    ),
  );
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
