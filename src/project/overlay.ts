import type { Files, Found, SourceText } from '../asciidoc/job.js';
import { openFileSettings } from '../config/file-settings.js';
import type { Config } from '../config/schema.js';
import { getOrCreate, once } from '../core/collections.js';
import { compareText } from '../core/finding.js';
import { MIB } from '../core/limits.js';
import { pathBelow } from '../core/paths.js';
import { lastChanged } from '../git/history.js';
import { isIgnored } from '../git/ignored.js';
import { isInLfs, parseLfsPointer } from '../git/lfs.js';
import { isRegular, type Snapshot } from '../git/snapshot.js';
import { listInSubmodule } from '../git/submodules.js';
import type { FileWrite } from '../git/write.js';
import { withLineFeeds } from '../text/lines.js';
import { type CopySpec, listCopySpecs } from './copies/copy-specs.js';
import { type Copies, listCopies } from './copies/list-copies.js';
import { findOrphans } from './copies/orphans.js';
import { createReverseMappings, type ReverseCopyMapping } from './copies/reverse-mapping.js';
import { type Content, type CopyContext, decodeContent, type Source, sourceOf } from './copies/source.js';

/** The snapshot as manuals see it: with every copy in place, and without those whose source is gone. */
export interface Overlay extends CopyContext {
  readonly copySpecs: readonly CopySpec[];
  readonly reverseMappings: readonly ReverseCopyMapping[];
  readonly copies: Copies;
  /** Whether a path lies where some entry would put a copy. */
  isCopyDestination(path: string): boolean;
  /** The snapshot's files that an earlier source produced. Finding them may take a walk through history. */
  orphans(): Promise<ReadonlySet<string>>;
}

const MAX_REMEMBERED_LENGTH = 8 * MIB;

type Lookup = (Source & { readonly reason?: string }) | Exclude<Found, { kind: 'file' }>;

export async function openOverlay(
  snapshot: Snapshot,
  config: Config,
  generated: readonly FileWrite[],
): Promise<Overlay> {
  const copySpecs = listCopySpecs(config);
  const lookups = new Map<string, Promise<Lookup>>();
  const pointers = new Map<Source, Promise<boolean>>();
  const context: CopyContext = {
    snapshot,
    config,
    fileSettings: openFileSettings(snapshot, config),
    files: {
      async find(path) {
        const found = await lookUp(path);
        if (!('read' in found)) return found;
        // The same pointer gives another result once its content has been downloaded.
        const id = (await isOnlyPointer(found)) ? `${found.id} pointer` : found.id;
        return { kind: 'file', id, origin: found.origin, ...(found.reason && { reason: found.reason }) };
      },
      bytes: async (path) => (await readContent(await sourceAt(path)))?.bytes,
      text: rememberTexts(async (path, encoding) => textOf(context, await sourceAt(path), encoding)),
      list: async (folder) => [
        ...listBelow(snapshot, copies, folder),
        ...(await listInSubmodule(snapshot, folder)),
      ],
      changedAt: async (path) => (await lastChanged(snapshot, [path])) ?? lastChanged(snapshot, []),
    } satisfies Files,
  };
  const reverseMappings = createReverseMappings(context, copySpecs);
  const isCopyDestination = (path: string): boolean =>
    reverseMappings.some(({ sourcesOf }) => sourcesOf(path).length > 0);
  const copies = await listCopies(context, copySpecs, generated);
  const orphans = once(() => {
    const sourceless = [...snapshot.entries.values()].filter(
      ({ path }) => isCopyDestination(path) && !copies.byPath.has(path),
    );
    return findOrphans(snapshot, reverseMappings, sourceless.filter(isRegular));
  });

  function lookUp(start: string): Promise<Lookup> {
    return getOrCreate(lookups, start, async (): Promise<Lookup> => {
      const found = await snapshot.resolve(start, (path) => copies.byPath.has(path));
      if (found.kind === 'outside' || found.kind === 'submodule')
        return { kind: found.kind, path: found.path, ...(found.reason && { reason: found.reason }) };
      const path = found.kind === 'file' ? found.entry.path : found.path;
      const copy = copies.byPath.get(path);
      if (copy) return copy;
      // A leftover copy must not hide that its source is gone.
      if (isCopyDestination(path) && (!snapshot.entries.has(path) || (await orphans()).has(path)))
        return { kind: 'missing', path };
      if (found.kind === 'file') return { ...sourceOf(snapshot, found.entry), reason: found.reason };
      return { kind: (await isIgnored(snapshot, path)) ? 'generated' : 'missing', path };
    });
  }

  async function isOnlyPointer(source: Source): Promise<boolean> {
    if (!isInLfs(snapshot.attributes(source.origin))) return false;
    return getOrCreate(pointers, source, () =>
      readContent(source).then(
        (content) => content === undefined,
        // Whatever reads the file meets the same error, and reports it.
        () => false,
      ),
    );
  }

  async function sourceAt(path: string): Promise<Source | undefined> {
    const found = await lookUp(path);
    return 'read' in found ? found : undefined;
  }

  return { ...context, copySpecs, reverseMappings, copies, isCopyDestination, orphans };
}

/** Discovery and a manual read the same files, and hundreds of pages may include one file of attributes. */
function rememberTexts(read: Files['text']): Files['text'] {
  const texts = new Map<string, SourceText>();
  let length = 0;
  return async (path, encoding) => {
    const key = `${encoding ?? ''}\0${path}`;
    const known = texts.get(key);
    if (known) return known;
    const source = await read(path, encoding);
    if (!source) return undefined;
    if (length > MAX_REMEMBERED_LENGTH) {
      texts.clear();
      length = 0;
    }
    texts.set(key, source);
    length += source.text.length;
    return source;
  };
}

/** An LFS pointer is never handed out in place of its file. */
async function readContent(source: Source | undefined): Promise<Content | undefined> {
  const content = await source?.read();
  return content && !parseLfsPointer(content.bytes) ? content : undefined;
}

async function textOf(
  context: CopyContext,
  source: Source | undefined,
  encoding?: string,
): Promise<SourceText | undefined> {
  const content = await readContent(source);
  if (!source || !content) return undefined;
  const { text } = await decodeContent(context, source.origin, content, encoding);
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
