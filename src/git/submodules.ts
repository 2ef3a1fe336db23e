import { getOrCreate, once } from '../core/collections.js';
import { digest } from '../core/digest.js';
import { LimitError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { foldersAbove, joinPath, pathBelow } from '../core/paths.js';
import { isInLfs, parseLfsPointer } from './lfs.js';
import { readLfsContent } from './lfs-content.js';
import { splitRecords } from './run.js';
import { createSnapshot, type Entry, isRegular, type Snapshot } from './snapshot.js';
import { openCommit } from './stored.js';
import {
  type ContentSource,
  contentSourceOf,
  hasCommit,
  LOCAL_CONTENT,
  type Submodule,
  type Unavailable,
} from './submodule-source.js';

// A snapshot that reaches into submodules and Git LFS. Its `entries` stay the repository's own, so that nothing in a
// submodule is checked, taken for a manual or written to. Only `resolve`, `read` and `attributes` see more.

/** An entry, in the snapshot of the repository that it belongs to. */
export interface OwnedEntry {
  readonly snapshot: Snapshot;
  readonly entry: Entry;
}

export interface ExternalContent {
  /** The entries of a submodule, by their paths in the top repository. Undefined if submodules are not read. */
  listSubmodule(path: string): Promise<readonly Entry[] | Unavailable | undefined>;
  /** The entry at a path of the repository, or of a submodule that has been listed. */
  entryAt(path: string): Entry | undefined;
  ownerOf(entry: Entry): OwnedEntry;
  /** As `Snapshot.read`, which gives the pointer of a file whose content cannot be had. This also says why. */
  readContent(
    entry: Entry,
    maxSize: number,
  ): Promise<{ readonly bytes: Buffer; readonly unavailable?: string }>;
}

/** Submodules that hold each other many times over would otherwise list without end. */
const MAX_SUBMODULES = 1000;
const SETTINGS_FILE = /(?:^|\/)\.(?:editorconfig|gitattributes)$/;

const extended = new WeakMap<Snapshot, { readonly own: Snapshot; readonly content: ExternalContent }>();

/** The submodules that a snapshot records, without those inside them. */
export async function listSubmodules(snapshot: Snapshot): Promise<Submodule[]> {
  const links = [...snapshot.entries.values()].filter(({ mode }) => mode === 'submodule');
  const settings = links.length > 0 ? await readGitmodules(snapshot) : new Map<string, string>();
  const names = new Map(
    [...settings].flatMap(([key, value]) =>
      key.endsWith('.path')
        ? [[value.replace(/\/+$/, ''), key.slice('submodule.'.length, -'.path'.length)]]
        : [],
    ),
  );
  return links.map(({ path, id }) => {
    const name = names.get(path) ?? path;
    return { path, name, url: settings.get(`submodule.${name}.url`), commit: id };
  });
}

async function readGitmodules({ entries, repository, readBlob }: Snapshot): Promise<Map<string, string>> {
  const entry = entries.get('.gitmodules');
  if (!repository || !entry || !isRegular(entry)) return new Map();
  // submodule.NAME.path\nvendor/lib. Git exits with 128 at a line that it cannot read.
  const output = await repository.git(['config', '--file', '-', '--no-includes', '--null', '--list'], {
    input: await readBlob(entry, LIMITS.configSize),
    allowStatus: [128],
  });
  const pairs = splitRecords(output).map((record) => record.split(/\n(.*)/s));
  return new Map(pairs.map(([key = '', value = '']) => [key, value]));
}

/** Nothing is opened or read until a path leads there. */
export function withExternalContent(
  snapshot: Snapshot,
  { submodules }: { readonly submodules: boolean },
): Snapshot {
  const own = extended.get(snapshot)?.own ?? snapshot;
  const source = own.repository ? contentSourceOf(own.repository) : LOCAL_CONTENT;
  const mounts = new Mounts(own, source);
  const content: ExternalContent = {
    listSubmodule: async (path) => (submodules ? mounts.open(path) : undefined),
    entryAt: (path) => own.entries.get(path) ?? mounts.entryAt(path),
    ownerOf: (entry) => mounts.ownerOf(entry),
    readContent: (entry, maxSize) => readContent(source, mounts.ownerOf(entry), maxSize),
  };

  const result: Snapshot = {
    ...own,
    attributes: (path) => mounts.attributes(path),
    readBlob: (entry, maxSize) => mounts.readBlob(entry, maxSize),
    async read(path, maxSize = LIMITS.fileSize) {
      const entry = typeof path === 'string' ? content.entryAt(path) : path;
      return entry ? (await content.readContent(entry, maxSize)).bytes : own.read(path, maxSize);
    },
    async resolve(path, exists) {
      let found = await own.resolve(path, exists);
      while (found.kind === 'submodule' && submodules) {
        const opened = await mounts.open(found.path);
        if ('reason' in opened) return { ...found, reason: opened.reason };
        found = await (await mounts.snapshot()).resolve(path, exists);
      }
      if (found.kind !== 'file' || !isInLfs(mounts.attributes(found.entry.path))) return found;
      const reason = await whyUnavailable(content, found.entry);
      // The id keys the cache, and what was made from the pointer must be made again once the content is there.
      return reason
        ? { ...found, entry: mounts.withId(found.entry, `${found.entry.id} pointer`), reason }
        : found;
    },
  };
  extended.set(result, { own, content });
  return result;
}

export function externalContentOf(snapshot: Snapshot): ExternalContent {
  return (
    extended.get(snapshot)?.content ?? externalContentOf(withExternalContent(snapshot, { submodules: false }))
  );
}

/** The paths at any depth below a folder that is a submodule, or lies in one. */
export async function listInSubmodule(snapshot: Snapshot, folder: string): Promise<string[]> {
  const content = externalContentOf(snapshot);
  const listBelow = async (entries: readonly Entry[]): Promise<string[]> => {
    const link = entries.find(
      ({ path, mode }) => mode === 'submodule' && pathBelow(path, folder) !== undefined,
    );
    const inner = link && (await content.listSubmodule(link.path));
    if (!inner || 'reason' in inner) return [];
    return [
      ...inner.map(({ path }) => path).filter((path) => pathBelow(folder, path)),
      ...(await listBelow(inner)),
    ];
  };
  return listBelow([...snapshot.entries.values()]);
}

async function readContent(
  source: ContentSource,
  { snapshot, entry }: OwnedEntry,
  maxSize: number,
): ReturnType<ExternalContent['readContent']> {
  const bytes = await snapshot.read(entry, maxSize);
  const { repository } = snapshot;
  const pointer = isRegular(entry) && isInLfs(snapshot.attributes(entry.path)) && parseLfsPointer(bytes);
  if (!pointer || !repository) return { bytes };
  const found = await readLfsContent(source, repository, { ...pointer, path: entry.path }, maxSize);
  return 'reason' in found ? { bytes, unavailable: found.reason } : { bytes: found };
}

async function whyUnavailable(content: ExternalContent, entry: Entry): Promise<string | undefined> {
  try {
    return (await content.readContent(entry, LIMITS.fileSize)).unavailable;
  } catch (error) {
    // A video may be too large to read, and a manual may still link to it.
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** The submodules that have been opened so far, laid over the repository's own tree. */
class Mounts {
  readonly #own: Snapshot;
  readonly #source: ContentSource;
  readonly #entries = once(() => new Map(this.#own.entries));
  readonly #owners = new WeakMap<Entry, OwnedEntry>();
  readonly #opened = new Map<string, Promise<Entry[] | Unavailable>>();
  readonly #snapshots = new Map<string, Snapshot>();
  readonly #submodules = new Map<Snapshot, Promise<Submodule[]>>();

  constructor(own: Snapshot, source: ContentSource) {
    this.#own = own;
    this.#source = source;
  }

  /** For `resolve` alone. A file that is only in a submodule's checkout is not at the recorded commit. */
  readonly snapshot: () => Promise<Snapshot> = once(() =>
    createSnapshot(
      {
        ...this.#own,
        entries: this.#entries(),
        readBlob: (entry, maxSize) => this.readBlob(entry, maxSize),
        findIgnored: async (path) =>
          this.#mountOf(`${path}/`) === undefined ? this.#own.findIgnored?.(path) : undefined,
      },
      this.#own.attributes,
    ),
  );

  open(path: string): Promise<Entry[] | Unavailable> {
    return getOrCreate(this.#opened, path, () => this.#mount(path));
  }

  entryAt(path: string): Entry | undefined {
    return this.#snapshots.size > 0 ? this.#entries().get(path) : undefined;
  }

  ownerOf(entry: Entry): OwnedEntry {
    return this.#owners.get(entry) ?? { snapshot: this.#own, entry };
  }

  readBlob(outer: Entry, maxSize: number): Promise<Buffer> {
    const { snapshot, entry } = this.ownerOf(outer);
    return snapshot.readBlob(entry, maxSize);
  }

  withId(entry: Entry, id: string): Entry {
    const copy = { ...entry, id };
    this.#owners.set(copy, this.ownerOf(entry));
    return copy;
  }

  /** As in git, a submodule's files follow its own `.gitattributes`. Any repository above can still keep one out of the archive. */
  attributes(path: string): ReturnType<Snapshot['attributes']> {
    if (this.#snapshots.size === 0) return this.#own.attributes(path);
    const levels = foldersAbove(path.replace(/\/$/, '')).flatMap((folder) => {
      const snapshot = this.#snapshots.get(folder);
      return snapshot ? [snapshot.attributes(path.slice(folder.length + 1))] : [];
    });
    const all = [this.#own.attributes(path), ...levels];
    const innermost = all.at(-1) ?? {};
    return all.some((attributes) => attributes['export-ignore'] === true)
      ? { ...innermost, 'export-ignore': true }
      : innermost;
  }

  #mountOf(path: string): string | undefined {
    return [...this.#snapshots.keys()].find((folder) => path.startsWith(`${folder}/`));
  }

  async #mount(path: string): Promise<Entry[] | Unavailable> {
    if (this.#opened.size >= MAX_SUBMODULES)
      return { reason: `Galley opens at most ${MAX_SUBMODULES} submodules.` };
    const link = this.#entries().get(path);
    const { snapshot: parent, entry } = link ? this.ownerOf(link) : { snapshot: this.#own, entry: undefined };
    const submodules = await getOrCreate(this.#submodules, parent, () => listSubmodules(parent));
    const submodule = submodules.find((other) => other.path === entry?.path);
    if (!submodule || !parent.repository) return { reason: 'Git records no commit for it.' };
    const repository = await this.#source.openSubmodule(parent.repository, submodule);
    if ('reason' in repository) return repository;
    if (!(await hasCommit(repository, submodule.commit)))
      return {
        reason: `Its repository lacks the commit ${submodule.commit.slice(0, 12)}. Push that commit.`,
      };

    const snapshot = await openCommit(repository, submodule.commit);
    // These files decide how the others are read, so a change to one must change every id.
    const settings = digest(
      link?.id.split(' ')[1],
      [...snapshot.entries.values()].filter((inner) => SETTINGS_FILE.test(inner.path)),
    );
    const entries = [...snapshot.entries.values()].map((inner) => {
      const outer = { ...inner, path: joinPath(path, inner.path), id: `${inner.id} ${settings}` };
      this.#owners.set(outer, { snapshot, entry: inner });
      this.#entries().set(outer.path, outer);
      return outer;
    });
    this.#entries().delete(path);
    this.#snapshots.set(path, snapshot);
    return entries;
  }
}
