import { posix } from 'node:path';
import type { WrittenInclude } from '../../../asciidoc/scan-source.js';
import { resolveTarget, virtualPath } from '../../../asciidoc/targets.js';
import { getOrCreate, groupBy, once } from '../../../core/collections.js';
import { folderOf, mayBeAsciiDoc } from '../../../core/paths.js';
import { isKnown } from '../../builds/invocation.js';
import type { Repository } from '../kind.js';

/** For each AsciiDoc file, the AsciiDoc files that it may include. */
export type IncludeGraph = ReadonlyMap<string, readonly (WrittenInclude & { readonly path: string })[]>;

/** An attribute may be set differently in different files. Only so many of the combinations are tried. */
const MAX_EXPANSIONS = 16;

/** Works out the includes without parsing: through symlinks, and with each value that an attribute has anywhere. */
export async function buildIncludeGraph(repository: Repository): Promise<IncludeGraph> {
  const { sources, snapshot, builds } = repository;
  const values = once(() => collectAttributeValues(repository));
  const byName = once(() => groupBy(sources.keys(), (path) => posix.basename(path)));
  const hasSymlinks = once(() => [...snapshot.entries.values()].some(({ mode }) => mode === 'symlink'));
  const searchFolders = [
    ...new Set(builds.invocations.flatMap((invocation) => invocation.searchFolders ?? [])),
  ];

  const findIn = async (folder: string, target: string): Promise<string | undefined> => {
    const path = resolveTarget(folder, target);
    if (path === undefined || sources.has(path)) return path;
    const found = hasSymlinks() ? await snapshot.resolve(path) : undefined;
    return found?.kind === 'file' && sources.has(found.entry.path) ? found.entry.path : undefined;
  };
  const findTargets = async (from: string, written: string): Promise<string[]> => {
    const folder = folderOf(from);
    const folders = [
      folder,
      ...searchFolders.filter((other) => other === '' || from.startsWith(`${other}/`)),
    ];
    const paths = new Set<string>();
    for (const target of expand(written.replaceAll('{docdir}', virtualPath(folder)), values).filter(
      mayBeAsciiDoc,
    )) {
      for (const start of folders) {
        const path = await findIn(start, target);
        if (path === undefined) continue;
        paths.add(path);
        break;
      }
    }
    if (paths.size > 0 || !written.includes('}/')) return [...paths];
    // Where nothing gives the folder, a file that alone has the rest of the path is the one.
    const ending = written.slice(written.lastIndexOf('}') + 1);
    const matches = (byName().get(posix.basename(ending)) ?? []).filter((path) =>
      `/${path}`.endsWith(ending),
    );
    return matches.length === 1 ? matches : [];
  };

  const graph = new Map<string, (WrittenInclude & { path: string })[]>();
  for (const [from, { includes }] of sources) {
    const edges = getOrCreate(graph, from, () => []);
    for (const include of includes) {
      if (!mayBeAsciiDoc(include.target) && !include.target.endsWith('}')) continue;
      for (const path of await findTargets(from, include.target))
        if (path !== from) edges.push({ ...include, path });
    }
  }
  return graph;
}

/** The files that the given ones include, at any depth, and those files themselves. */
export function findReachable(
  graph: IncludeGraph,
  starts: Iterable<string>,
  follows: (include: WrittenInclude) => boolean = () => true,
): Set<string> {
  const reached = new Set(starts);
  for (const path of reached)
    for (const edge of graph.get(path) ?? []) if (follows(edge)) reached.add(edge.path);
  return reached;
}

function collectAttributeValues({ sources, builds, config }: Repository): Map<string, Set<string>> {
  const values = new Map<string, Set<string>>();
  const all = [
    config.attributes,
    ...(config.manuals ?? []).map(({ attributes }) => attributes),
    ...builds.invocations.map(({ attributes }) => attributes),
    ...Array.from(sources.values(), ({ definitions }) => definitions),
  ];
  for (const [name, value] of all.flatMap((attributes) => Object.entries(attributes))) {
    if (value && isKnown(value))
      getOrCreate(values, name.toLowerCase(), () => new Set()).add(value.replace(/@$/, ''));
  }
  return values;
}

function expand(target: string, values: () => ReadonlyMap<string, ReadonlySet<string>>): string[] {
  let expansions = [target];
  for (let round = 0; round < 8 && expansions.some((text) => text.includes('{')); round++) {
    expansions = expansions
      .flatMap((text) => {
        const [reference, name = ''] = /\{([\w-]+)\}/.exec(text) ?? [];
        if (reference === undefined) return text;
        return Array.from(values().get(name.toLowerCase()) ?? [], (value) =>
          text.replace(reference, () => value),
        );
      })
      .slice(0, MAX_EXPANSIONS);
  }
  return expansions;
}
