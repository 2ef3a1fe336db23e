const NUMBER_RANGE = /^\{([+-]?\d+)\.\.([+-]?\d+)\}/;
const CHARACTER_CLASS = /^\[([!^]?)((?:\\.|[^\]/\\])+)\]/;

/** Matches a path, relative to the `.editorconfig`, as a section's name does. `**.x` crosses folders here. */
export function sectionMatcher(glob: string): (path: string) => boolean {
  const ranges: (readonly [number, number])[] = [];
  const anchored = glob.includes('/') ? `/${glob.replace(/^\//, '')}` : `/**/${glob}`;
  const pattern = new RegExp(`^${translate(anchored.replace(/\*{3,}/g, '**'), ranges)}$`, 'su');
  return (path) => {
    const numbers = pattern.exec(`/${path}`)?.slice(1);
    const fits = ([least, most]: readonly [number, number], index: number): boolean =>
      numbers?.[index] === undefined || (Number(numbers[index]) >= least && Number(numbers[index]) <= most);
    return numbers !== undefined && ranges.every(fits);
  };
}

function translate(glob: string, ranges: (readonly [number, number])[]): string {
  let pattern = '';
  for (let rest = glob; rest; ) {
    const [length, piece] = nextPiece(rest, ranges);
    pattern += piece;
    rest = rest.slice(length);
  }
  return pattern;
}

/** How much of the glob its first element takes, and that element as a regular expression. */
function nextPiece(glob: string, ranges: (readonly [number, number])[]): [number, string] {
  if (glob.startsWith('/**/')) return [3, '(?:/.*)?'];
  if (glob.startsWith('**')) return [2, '.*'];
  if (glob.startsWith('*')) return [1, '[^/]*'];
  if (glob.startsWith('?')) return [1, '[^/]'];
  const range = NUMBER_RANGE.exec(glob);
  if (range) {
    ranges.push([Number(range[1]), Number(range[2])]);
    return [range[0].length, '(0|[+-]?[1-9]\\d*)'];
  }
  const [set, negation, members = ''] = CHARACTER_CLASS.exec(glob) ?? [];
  if (set) return [set.length, `(?!/)[${negation ? '^' : ''}${classMembers(members)}]`];
  const choices = alternatives(glob);
  if (choices.length > 1) {
    const length = choices.join(',').length + 2;
    return [length, `(?:${choices.map((choice) => translate(choice, ranges)).join('|')})`];
  }
  const [written = '', character = ''] = /^\\?(.)/su.exec(glob) ?? [];
  return [written.length, literal(character)];
}

function classMembers(members: string): string {
  return members.replace(/\\?(.)(?:-\\?(.))?/gsu, (_, from: string, to: string | undefined) => {
    if (to === undefined) return literal(from);
    return from <= to ? `${literal(from)}-${literal(to)}` : '';
  });
}

/** The parts of a leading `{a,b}`. Braces that never close have none. */
function alternatives(glob: string): string[] {
  if (!glob.startsWith('{')) return [];
  const parts: string[] = [];
  let depth = 0;
  let start = 1;
  for (const { 0: sign, index } of glob.matchAll(/\\.|[{},]/gs)) {
    depth += Number(sign === '{') - Number(sign === '}');
    if ((sign === ',' && depth === 1) || depth === 0) {
      parts.push(glob.slice(start, index));
      start = index + 1;
    }
    if (depth === 0) return parts;
  }
  return [];
}

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}
