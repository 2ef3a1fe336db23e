// A regular expression made from a glob backtracks, so `*a*a*a*a*a*a*b` can take minutes on one file name. This
// matcher keeps the set of positions that each piece can reach, so its time is the glob's length times the path's.

export type GlobPiece =
  | { readonly kind: 'text'; readonly text: string }
  /** One character other than a slash. */
  | { readonly kind: 'character'; readonly accepts: (character: string) => boolean }
  | { readonly kind: 'star'; readonly crossesFolders: boolean }
  | { readonly kind: 'choice'; readonly options: readonly (readonly GlobPiece[])[] }
  | { readonly kind: 'number'; readonly least: number; readonly most: number };

export const ANY_CHARACTER: GlobPiece = { kind: 'character', accepts: () => true };
export const STAR: GlobPiece = { kind: 'star', crossesFolders: false };
export const DOUBLE_STAR: GlobPiece = { kind: 'star', crossesFolders: true };
/** Nothing, or any folders with their final slash. */
export const ANY_FOLDERS: GlobPiece = {
  kind: 'choice',
  options: [[], [DOUBLE_STAR, { kind: 'text', text: '/' }]],
};

const INTEGER = /^(?:0|[+-]?[1-9]\d*)$/;
const MAX_DIGITS = 20;

export function matchesGlob(pieces: readonly GlobPiece[], path: string): boolean {
  const last = pieces.at(-1);
  if (last?.kind === 'text' && !path.endsWith(last.text)) return false;
  return findStarts(pieces, path, [path.length]).includes(0);
}

/**
 * The positions from which the pieces match up to one of `ends`. Both lists are in falling order. It works from
 * right to left, because most globs end in an extension that rules a path out at once.
 */
function findStarts(pieces: readonly GlobPiece[], path: string, ends: readonly number[]): readonly number[] {
  let positions = ends;
  for (let index = pieces.length - 1; index >= 0 && positions.length > 0; index--) {
    const piece = pieces[index];
    if (piece) positions = findPieceStarts(piece, path, positions);
  }
  return positions;
}

function findPieceStarts(piece: GlobPiece, path: string, ends: readonly number[]): readonly number[] {
  switch (piece.kind) {
    case 'text':
      return ends.filter((end) => path.endsWith(piece.text, end)).map((end) => end - piece.text.length);
    case 'character':
      return ends.flatMap((end) => {
        const start = end - ((path.codePointAt(end - 2) ?? 0) > 0xffff ? 2 : 1);
        const isHalfOfPair = (path.codePointAt(start) ?? 0) > 0xffff && start === end - 1;
        const fits = start >= 0 && !isHalfOfPair && path[start] !== '/';
        return fits && piece.accepts(path.slice(start, end)) ? start : [];
      });
    case 'star':
      return findStarStarts(path, ends, piece.crossesFolders);
    case 'choice':
      return inFallingOrder(piece.options.flatMap((option) => findStarts(option, path, ends)));
    case 'number':
      return inFallingOrder(ends.flatMap((end) => findNumberStarts(path, end, piece.least, piece.most)));
  }
}

function findStarStarts(path: string, ends: readonly number[], crossesFolders: boolean): number[] {
  const starts: number[] = [];
  for (const end of ends) {
    if (end >= (starts.at(-1) ?? Infinity)) continue;
    const first = crossesFolders || end === 0 ? 0 : path.lastIndexOf('/', end - 1) + 1;
    for (let start = end; start >= first; start--) starts.push(start);
  }
  return starts;
}

function findNumberStarts(path: string, end: number, least: number, most: number): number[] {
  const starts: number[] = [];
  for (let start = end - 1; start >= Math.max(0, end - MAX_DIGITS); start--) {
    const digits = path.slice(start, end);
    if (INTEGER.test(digits) && Number(digits) >= least && Number(digits) <= most) starts.push(start);
  }
  return starts;
}

function inFallingOrder(positions: readonly number[]): number[] {
  return [...new Set(positions)].sort((a, b) => b - a);
}

/** Adds a piece to a glob. Adjacent text becomes one piece, which is compared in one step. */
export function addPiece(pieces: GlobPiece[], piece: GlobPiece): void {
  const last = pieces.at(-1);
  if (last?.kind === 'text' && piece.kind === 'text')
    pieces[pieces.length - 1] = { kind: 'text', text: last.text + piece.text };
  else pieces.push(piece);
}

const POSIX_CLASSES: Readonly<Record<string, RegExp>> = {
  alnum: /[a-zA-Z\d]/,
  alpha: /[a-zA-Z]/,
  blank: /[ \t]/,
  cntrl: /[^ -~\x80-\uffff]/,
  digit: /\d/,
  graph: /[!-~]/,
  lower: /[a-z]/,
  print: /[ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  space: /[ \t\r\n]/,
  upper: /[A-Z]/,
  xdigit: /[\da-fA-F]/,
};

/** The piece for what stands between `[` and `]`, after any `!` or `^`. */
export function characterClass(members: string, isNegated: boolean): GlobPiece {
  const tests = [...members.matchAll(/\[:([a-z]+):\]|\\?(.)(?:-\\?(.))?/gsu)].map(
    ([, name = '', from, to = from]) =>
      (character: string): boolean =>
        from === undefined || to === undefined
          ? Object.hasOwn(POSIX_CLASSES, name) && POSIX_CLASSES[name]?.test(character) === true
          : character === from || (character >= from && character <= to),
  );
  return { kind: 'character', accepts: (character) => tests.some((test) => test(character)) !== isNegated };
}
