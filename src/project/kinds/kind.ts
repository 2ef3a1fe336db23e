import type { Files, Reference, Resolution } from '../../asciidoc/files.js';
import type { Manual } from '../../asciidoc/job.js';
import type { Finding } from '../../core/finding.js';
import type { Builds } from '../builds/index.js';
import type { CacheContext } from '../manual-cache.js';
import type { Overlay } from '../overlay.js';
import type { Sources } from './sources.js';

export type DiscoveryContext = Overlay & CacheContext;

/** What every kind of project gets to find its documents with. */
export interface Repository extends DiscoveryContext {
  readonly sources: Sources;
  readonly builds: Builds;
}

/** Where the value of an attribute came from. `galley init` writes these down. */
export interface SuppliedAttribute {
  readonly name: string;
  /** Undefined where only running the build would give it. */
  readonly value: string | undefined;
  /** The build file and its line. Undefined for a folder that was inferred from the tree. */
  readonly from: string | undefined;
}

/** It is plain data, since it is cached. */
export interface Discovery {
  /** The main files that `check` reads. */
  readonly documents: readonly Manual[];
  /** What Galley has to say about the files that describe the project, and about those that it leaves out. */
  readonly findings: readonly Finding[];
  /** The page that a cross-reference to a path leads to instead. */
  readonly redirects: ReadonlyMap<string, string>;
  readonly supplied: readonly SuppliedAttribute[];
}

/** One way to lay out AsciiDoc. To add one, write `project/kinds/NAME.ts` and list it in `project/kinds/index.ts`. */
export interface ProjectKind {
  /** What `Manual.kind` says for its documents. */
  readonly name: string | undefined;
  /** `paths` are the AsciiDoc files that no earlier kind has claimed. `claimed` are those that this one takes. */
  findDocuments(
    repository: Repository,
    paths: readonly string[],
  ): Promise<Discovery & { readonly claimed: readonly string[] }>;
  /** Read only through `files` and `manual`, or the cache will miss an input. */
  resolve(files: Files, manual: Manual, reference: Reference): Promise<Resolution>;
}
