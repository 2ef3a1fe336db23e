import { compareText } from '../core/finding.js';
import { foldersAbove } from '../core/paths.js';

/** One entry of an archive. */
export interface Member {
  readonly path: string;
  readonly mode: keyof typeof UNIX_MODES;
  /** For a symlink, its target. */
  readonly bytes: Buffer;
}

/** Git records no other permissions, so no umask has a say. */
export const UNIX_MODES = {
  file: 0o100644,
  executable: 0o100755,
  symlink: 0o120777,
  folder: 0o040755,
} as const;

/** The name under which both kinds of archive store a member. */
export function storedName({ path, mode }: Member): string {
  return mode === 'folder' ? `${path}/` : path;
}

/** The members under one top folder, each after its own folders, in an order that no locale changes. */
export function underFolder<T extends Member>(top: string, members: readonly T[]): (T | Member)[] {
  const moved = members.map((member) => ({ ...member, path: `${top}/${member.path}` }));
  const folders = [...new Set([top, ...moved.flatMap(({ path }) => foldersAbove(path).slice(1))])].map(
    (path): Member => ({ path, mode: 'folder', bytes: Buffer.alloc(0) }),
  );
  return [...folders, ...moved].sort((a, b) => compareText(storedName(a), storedName(b)));
}
