import type { Marker } from './markers.js';

interface TagSelection {
  /** The numbers of the chosen lines. */
  readonly lines: readonly number[];
  /** Tags that were asked for by name, and that the file lacks. */
  readonly missing: readonly string[];
  /** Tags whose regions were asked for, or left out, by name or by a wildcard. */
  readonly used: readonly string[];
}

/** Asciidoctor separates a list with commas where it has any, and else with semicolons. */
export function splitList(value: string): string[] {
  return value.split(value.includes(',') ? ',' : ';');
}

/** For each name, `*` or `**`: whether it is wanted. Undefined where the list names nothing. */
export function parseTags(names: readonly string[]): Map<string, boolean> | undefined {
  const wanted = new Map<string, boolean>();
  for (const name of names) {
    if (name && name !== '!') wanted.set(name.replace(/^!/, ''), !name.startsWith('!'));
  }
  return wanted.size > 0 ? wanted : undefined;
}

/** Chooses among a file's `length` lines exactly as Ruby Asciidoctor does, oddities of overlapping regions included. */
export function selectTags(
  markers: readonly Marker[],
  length: number,
  selector: ReadonlyMap<string, boolean>,
): TagSelection {
  const named = new Map([...selector].filter(([name]) => name !== '*' && name !== '**'));
  const { outside, wildcard } = defaults(selector, named);
  const open: { name: string; selected: boolean }[] = [];
  const entered = new Set<string>();
  const used = new Set<string>();
  const chosen: number[] = [];
  let selected = outside;

  const enter = ({ name }: Marker): void => {
    const byWildcard = wildcard !== undefined && open.length > 0 && !selected ? false : wildcard;
    const wanted = named.get(name) ?? byWildcard;
    if (wanted === undefined) return;
    selected = wanted;
    open.push({ name, selected });
    entered.add(name);
    if (wanted || named.has(name) || outside) used.add(name);
  };
  const leave = ({ name }: Marker): void => {
    if (!entered.has(name)) return;
    const index = open.findLastIndex((region) => region.name === name);
    if (index >= 0 && index === open.length - 1) {
      open.pop();
      selected = open.at(-1)?.selected ?? outside;
    } else if (index >= 0 && named.has(name)) {
      open.splice(index, 1);
    }
  };

  let next = 1;
  const passTo = (line: number): void => {
    if (selected) for (; next < line; next++) chosen.push(next);
    next = line + 1;
  };

  for (const marker of markers) {
    passTo(marker.line);
    (marker.kind === 'tag' ? enter : leave)(marker);
  }
  passTo(length + 1);
  const missing = [...named].filter(([name, wanted]) => wanted && !used.has(name)).map(([name]) => name);
  return { lines: chosen, missing, used: [...used] };
}

/** What happens to lines outside any region, and to regions that the selector does not name. */
function defaults(
  selector: ReadonlyMap<string, boolean>,
  named: ReadonlyMap<string, boolean>,
): { outside: boolean; wildcard?: boolean } {
  const everything = selector.get('**');
  const wildcard = selector.get('*');
  if (everything !== undefined) {
    const startsByExcluding = !everything && [...named.values()][0] === false;
    return { outside: everything, wildcard: wildcard ?? (startsByExcluding || undefined) };
  }
  if (wildcard !== undefined) return { outside: [...selector.keys()][0] === '*' && !wildcard, wildcard };
  return { outside: ![...named.values()].includes(true) };
}
