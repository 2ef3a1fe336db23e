import type { FindingDraft } from '../core/finding.js';
import { folderOf, pathFromBytes, resolvePath } from '../core/paths.js';
import { findDanglingSymlinks } from './support/archive-symlinks.js';
import { defineRule } from './support/rule.js';

export const symlinkOutside = defineRule({
  id: 'symlink-outside',
  level: 'error',
  summary: 'A symlink to be copied points out of the repository.',

  checkProject: ({ project }) => project.copies.outsideSymlinks.map(describeUncopiedSymlink),

  checkArchive: (files) =>
    findDanglingSymlinks(files).flatMap(({ origin, bytes }) => {
      const target = pathFromBytes(bytes);
      if (resolvePath(folderOf(origin), target) !== undefined) return [];
      return {
        place: { path: origin },
        problem: `${origin} is a symlink to ${target}, outside the repository.`,
        advice: 'Replace it, or mark it export-ignore.',
        severity: 'warning',
      };
    }),
});

export function describeUncopiedSymlink(path: string): FindingDraft {
  return {
    place: { path },
    problem: 'This symlink leads outside the repository, so it gets no copy.',
    advice: 'Replace it, or exclude it.',
  };
}
