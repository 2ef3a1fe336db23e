import type { Files, Reference, Resolution } from '../../asciidoc/files.js';
import type { Manual } from '../../asciidoc/job.js';
import type { Finding } from '../../core/finding.js';
import type { CacheContext } from '../manual-cache.js';
import type { Overlay } from '../overlay.js';

export interface DiscoveryContext extends Overlay, CacheContext {
  /** The files that a manual reads as text. It takes a parse, so ask only where nothing cheaper can tell. */
  textsReadBy(manual: Manual): Promise<readonly string[]>;
}

export interface Discovery {
  readonly manuals: readonly Manual[];
  /** What Galley has to say about the files that describe the project. */
  readonly findings: readonly Finding[];
}

/** One way to lay out AsciiDoc. To add one, write `project/kinds/NAME.ts` and list it in `project/kinds/index.ts`. */
export interface ProjectKind {
  /** `paths` are the AsciiDoc files that no earlier kind has claimed. `claimed` are those that this one takes. */
  findManuals(
    context: DiscoveryContext,
    paths: readonly string[],
  ): Promise<Discovery & { readonly claimed: readonly string[] }>;
  /** Read only through `files`, or the cache will miss an input. */
  resolve(files: Files, manual: Manual, reference: Reference): Promise<Resolution>;
}
