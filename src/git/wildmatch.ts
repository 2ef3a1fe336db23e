import {
  ANY_CHARACTER,
  ANY_FOLDERS,
  addPiece,
  characterClass,
  DOUBLE_STAR,
  type GlobPiece,
  matchesGlob,
  STAR,
} from '../core/glob-pieces.js';

/** Git ignores a longer line of `.gitattributes`, and no real `.gitignore` has one. */
const MAX_LENGTH = 2048;

const TOKEN =
  /(?<=^|\/)\*{2,}(?:\/|$)|\*+|\[([!^]?)(?![!^]\])((?:\[:[a-z]+:\]|\\.|[^\\])(?:\[:[a-z]+:\]|\\.|(?!\[:[a-z]+:\])[^\]\\])*)\]|\\?./gsu;

/** Matches as a pattern of `.gitattributes` or `.gitignore` does. A folder's path ends in a slash. */
export function wildmatch(pattern: string): (path: string) => boolean {
  const foldersOnly = pattern.endsWith('/');
  const glob = pattern.replace(/\/$/, '');
  const isAnchored = glob.includes('/');
  const pieces = glob.length > MAX_LENGTH ? undefined : parse(glob.replace(/^\//, ''));
  return (path) => {
    if (!pieces || (foldersOnly && !path.endsWith('/'))) return false;
    const bare = path.endsWith('/') ? path.slice(0, -1) : path;
    return matchesGlob(pieces, isAnchored ? bare : bare.slice(bare.lastIndexOf('/') + 1));
  };
}

/** Undefined for a pattern with an unclosed `[` or a final backslash, which matches nothing in git. */
function parse(glob: string): GlobPiece[] | undefined {
  const pieces: GlobPiece[] = [];
  for (const { 0: token, 1: negation, 2: members, index } of glob.matchAll(TOKEN)) {
    if (token === '[' || token === '\\') return undefined;
    const isWholeEnd = token.length > 1 && glob[index - 1] === '/' && index + token.length === glob.length;
    if (members !== undefined) pieces.push(characterClass(members, negation !== ''));
    else if (token === '?') pieces.push(ANY_CHARACTER);
    else if (!token.startsWith('*')) addPiece(pieces, { kind: 'text', text: token.replace(/^\\/, '') });
    else if (token.endsWith('/')) pieces.push(ANY_FOLDERS);
    else pieces.push(isWholeEnd ? DOUBLE_STAR : STAR);
  }
  return pieces;
}
