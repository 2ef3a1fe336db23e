import type { Manual } from '../asciidoc/job.js';
import { digest } from '../core/digest.js';
import type { Project } from './project.js';

// A table of what each document reads and links to. The hook asks it which documents a commit can affect, so that
// its cost follows the change and not the repository. It is kept in the cache, and only its stale rows are redone.

export interface IndexRow {
  /** Every path that it looked at, found or not, and the folders that it listed. */
  readonly paths: readonly string[];
  readonly folders: readonly string[];
  /** The paths that its cross-references to other files looked at. */
  readonly links: readonly string[];
}

interface StoredIndex {
  /** The id of each of the rows' paths when they were made. */
  readonly ids: ReadonlyMap<string, string | undefined>;
  /** Of the symlinks, which can change what any path leads to. */
  readonly symlinks: string;
  /** By the manual as JSON. */
  readonly rows: ReadonlyMap<string, IndexRow>;
}

export async function openDocumentIndex(project: Project): Promise<Map<Manual, IndexRow>> {
  const { snapshot, copies, cache, settings } = project;
  const idOf = (path: string): string | undefined =>
    copies.byPath.get(path)?.id ?? snapshot.entries.get(path)?.id;
  const symlinks = digest(
    [...snapshot.entries.values()].filter(({ mode }) => mode === 'symlink' || mode === 'submodule'),
  );
  const key = `document index ${settings}`;
  const stored = cache.get<StoredIndex>(key);
  const known = stored?.symlinks === symlinks ? stored : undefined;
  const isCurrent = ({ paths, folders, links }: IndexRow): boolean =>
    folders.length === 0 &&
    [paths, links].every((some) => some.every((path) => known?.ids.get(path) === idOf(path)));

  const index = new Map<Manual, IndexRow>();
  const rows = new Map<string, IndexRow>();
  const documents = (await project.documents()).map((manual) => {
    const name = JSON.stringify(manual);
    const old = known?.rows.get(name);
    return { manual, name, current: old && isCurrent(old) ? old : undefined };
  });
  const stale = documents.filter(({ current }) => !current);
  project.expect(stale.map(({ manual }) => ({ manual })));
  for (const { manual, name, current } of documents) {
    const row = current ?? (await createRow(project, manual));
    index.set(manual, row);
    rows.set(name, row);
  }
  if (stale.length > 0) {
    const ids = new Map(
      [...rows.values()].flatMap(({ paths, links }) =>
        [...paths, ...links].map((path) => [path, idOf(path)] as const),
      ),
    );
    cache.put(key, { ids, symlinks, rows } satisfies StoredIndex);
  }
  return index;
}

async function createRow(project: Project, manual: Manual): Promise<IndexRow> {
  const { reads, sources, value } = await project.analyze(manual);
  const links = new Set<string>();
  for (const { file } of value?.xrefs ?? []) {
    const found =
      file === undefined
        ? undefined
        : await project.resolve(manual, { kind: 'xref', target: file, from: manual.source });
    const path = found?.kind === 'file' ? found.path : found?.kind === 'absent' && found.absence?.path;
    if (path) links.add(path);
  }
  const pathsOf = (kind: string): string[] =>
    reads.filter((read) => read[0] === kind).map(([, path]) => path);
  return {
    paths: [...new Set([...pathsOf('find'), ...sources])],
    folders: pathsOf('list'),
    links: [...links],
  };
}
