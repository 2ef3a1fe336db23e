import { matchesGlob } from '../core/glob-pieces.js';
import { parseGlob } from '../core/parse-glob.js';

/** EditorConfig's own library ignores a section with a longer name. */
const MAX_LENGTH = 4096;

/** Matches a path, relative to the `.editorconfig`, as a section's name does. `**.x` crosses folders here. */
export function sectionMatcher(glob: string): (path: string) => boolean {
  if (glob.length > MAX_LENGTH) return () => false;
  const anchored = glob.includes('/') ? `/${glob.replace(/^\//, '')}` : `/**/${glob}`;
  const pieces = parseGlob(anchored.replace(/\*{3,}/g, '**'));
  return (path) => matchesGlob(pieces, `/${path}`);
}
