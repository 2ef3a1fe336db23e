import type { Files, Found, SourceText } from '../asciidoc/job.js';
import { conventionsOf } from '../config/file-settings.js';
import type { Config } from '../config/schema.js';
import { getOrCreate, once } from '../core/collections.js';
import { compareText } from '../core/finding.js';
import { pathBelow } from '../core/paths.js';
import { lastChanged } from '../git/history.js';
import { isIgnored } from '../git/ignored.js';
import { isRegular, type Snapshot } from '../git/snapshot.js';
import type { FileWrite } from '../git/write.js';
import { withLineFeeds } from '../text/lines.js';
import { type Recipe, recipesOf } from './copies/copy-specs.js';
import { type Copies, listCopies } from './copies/list-copies.js';
import { findOrphans } from './copies/orphans.js';
import { type Lineage, lineagesOf } from './copies/reverse-mapping.js';
import { decodeContent, type Source, sourceOf, type Workshop } from './copies/source.js';

/** The snapshot as manuals see it: with every copy in place, and without those whose source is gone. */
export interface Overlay extends Workshop {
  readonly recipes: readonly Recipe[];
  readonly lineages: readonly Lineage[];
  readonly copies: Copies;
  /** Whether a path lies where some entry would put a copy. */
  isClaimed(path: string): boolean;
  /** The snapshot's files that an earlier source produced. Finding them may take a walk through history. */
  orphans(): Promise<ReadonlySet<string>>;
}

type Lookup = Source | Exclude<Found, { kind: 'file' }>;

export async function openOverlay(
  snapshot: Snapshot,
  config: Config,
  generated: readonly FileWrite[],
): Promise<Overlay> {
  const recipes = recipesOf(config);
  const lookups = new Map<string, Promise<Lookup>>();
  const workshop: Workshop = {
    snapshot,
    config,
    conventions: conventionsOf(snapshot, config),
    files: {
      async find(path) {
        const found = await lookUp(path);
        return 'read' in found ? { kind: 'file', id: found.id, origin: found.origin } : found;
      },
      bytes: async (path) => (await (await sourceAt(path))?.read())?.bytes,
      text: async (path, encoding) => textOf(workshop, await sourceAt(path), encoding),
      list: async (folder) => listBelow(snapshot, copies, folder),
      changedAt: async (path) => (await lastChanged(snapshot, [path])) ?? lastChanged(snapshot, []),
    } satisfies Files,
  };
  const lineages = lineagesOf(workshop, recipes);
  const isClaimed = (path: string): boolean => lineages.some(({ sourcesOf }) => sourcesOf(path).length > 0);
  const copies = await listCopies(workshop, recipes, generated);
  const orphans = once(() => {
    const sourceless = [...snapshot.entries.values()].filter(
      ({ path }) => isClaimed(path) && !copies.byPath.has(path),
    );
    return findOrphans(snapshot, lineages, sourceless.filter(isRegular));
  });

  function lookUp(start: string): Promise<Lookup> {
    return getOrCreate(lookups, start, async (): Promise<Lookup> => {
      const found = await snapshot.resolve(start, (path) => copies.byPath.has(path));
      if (found.kind === 'outside' || found.kind === 'submodule')
        return { kind: found.kind, path: found.path };
      const path = found.kind === 'file' ? found.entry.path : found.path;
      const copy = copies.byPath.get(path);
      if (copy) return copy;
      // A leftover copy must not hide that its source is gone.
      if (isClaimed(path) && (!snapshot.entries.has(path) || (await orphans()).has(path)))
        return { kind: 'missing', path };
      if (found.kind === 'file') return sourceOf(snapshot, found.entry);
      return { kind: (await isIgnored(snapshot, path)) ? 'generated' : 'missing', path };
    });
  }

  async function sourceAt(path: string): Promise<Source | undefined> {
    const found = await lookUp(path);
    return 'read' in found ? found : undefined;
  }

  return { ...workshop, recipes, lineages, copies, isClaimed, orphans };
}

async function textOf(
  workshop: Workshop,
  source: Source | undefined,
  encoding?: string,
): Promise<SourceText | undefined> {
  if (!source) return undefined;
  const content = await source.read();
  const { text } = await decodeContent(workshop, source.origin, content, encoding);
  return {
    text: withLineFeeds(text),
    origin: source.origin,
    originLine: (line) => content.originLines?.[line - 1] ?? line,
  };
}

function listBelow(snapshot: Snapshot, copies: Copies, folder: string): string[] {
  const paths = new Set([...snapshot.entries.keys(), ...copies.byPath.keys()]);
  return [...paths].filter((path) => pathBelow(folder, path)).sort(compareText);
}
