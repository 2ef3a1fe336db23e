import {
  ANY_CHARACTER,
  ANY_FOLDERS,
  addPiece,
  characterClass,
  DOUBLE_STAR,
  type GlobPiece,
  STAR,
} from './glob-pieces.js';

const NUMBER_RANGE = /^\{([+-]?\d+)\.\.([+-]?\d+)\}/;
const CHARACTER_CLASS = /^\[([!^]?)((?:\\.|[^\]/\\])+)\]/;

/** Reads `*`, `**`, `?`, `[abc]`, `{a,b}` and `{1..9}`. */
export function parseGlob(glob: string): GlobPiece[] {
  const pieces: GlobPiece[] = [];
  for (let start = 0; start < glob.length; ) {
    const isWholeFolder = glob[start - 1] === '/' && glob.startsWith('**/', start);
    const [length, piece] = isWholeFolder ? [3, ANY_FOLDERS] : parseFirstPiece(glob.slice(start));
    addPiece(pieces, piece);
    start += length;
  }
  return pieces;
}

/** The first piece of a glob, and how many characters it takes. */
function parseFirstPiece(glob: string): [number, GlobPiece] {
  if (glob.startsWith('**')) return [2, DOUBLE_STAR];
  if (glob.startsWith('*')) return [1, STAR];
  if (glob.startsWith('?')) return [1, ANY_CHARACTER];
  const range = NUMBER_RANGE.exec(glob);
  if (range) return [range[0].length, { kind: 'number', least: Number(range[1]), most: Number(range[2]) }];
  const [set, negation, members = ''] = CHARACTER_CLASS.exec(glob) ?? [];
  if (set) return [set.length, characterClass(members, negation !== '')];
  const choices = splitAlternatives(glob);
  if (choices.length > 1)
    return [choices.join(',').length + 2, { kind: 'choice', options: choices.map(parseGlob) }];
  const [written = '', text = ''] = /^\\?(.)/su.exec(glob) ?? [];
  return [written.length, { kind: 'text', text }];
}

/** The parts of a leading `{a,b}`. Braces that never close have none. */
function splitAlternatives(glob: string): string[] {
  if (!glob.startsWith('{')) return [];
  const parts: string[] = [];
  let depth = 0;
  let start = 1;
  for (let index = 0; index < glob.length; index++) {
    const sign = glob[index];
    if (sign === '\\') index += 1;
    depth += Number(sign === '{') - Number(sign === '}');
    if ((sign === ',' && depth === 1) || depth === 0) {
      parts.push(glob.slice(start, index));
      start = index + 1;
    }
    if (depth === 0) return parts;
  }
  return [];
}
