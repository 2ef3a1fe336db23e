import type { Config } from '../config/schema.js';
import type { Finding } from '../core/finding.js';
import type { FormatName } from '../core/formats.js';
import type { FileWrite } from '../git/write.js';

export interface Manual {
  readonly source: string;
  /** The folder of its output. */
  readonly to: string;
  readonly formats: readonly FormatName[];
  /** As `-a` gives them. Null unsets one. */
  readonly attributes: Readonly<Record<string, string | null>>;
  readonly commit: boolean;
}

/** What stands at a path. `id` changes whenever the content does; `origin` is the file that its author edits. */
export type Found =
  | { readonly kind: 'file'; readonly id: string; readonly origin: string }
  /** `generated`: absent and git-ignored. For `outside` and `submodule`, `path` is the symlink or the submodule. */
  | { readonly kind: 'missing' | 'generated' | 'outside' | 'submodule'; readonly path: string };

export interface SourceText {
  /** Decoded, with no BOM. */
  readonly text: string;
  readonly origin: string;
  /** The line of `origin` that a line of this text came from. They differ in a stripped copy. */
  originLine(line: number): number;
}

/** The snapshot with its derived copies laid over it. Every look is recorded, and keys the cache. */
export interface Files {
  find(path: string): Promise<Found>;
  /** Undefined where there is no such file. One past the size limit is a `LimitError`. */
  bytes(path: string): Promise<Buffer | undefined>;
  /** `encoding` is that of an include directive. */
  text(path: string, encoding?: string): Promise<SourceText | undefined>;
  /** The files at any depth below a folder, in order. */
  list(folder: string): Promise<string[]>;
  /** When git last saw a file change, in ISO 8601. */
  changedAt(path: string): Promise<string | undefined>;
}

/** All that one rendering of one manual may use. */
export interface RenderJob {
  readonly manual: Manual;
  readonly config: Config;
  /** Whether the output must carry all its assets within it, as a release asset or a preview must. */
  readonly standalone: boolean;
  readonly files: Files;
  report(finding: Finding): void;
  /** Says that something which the manual includes could not be read. */
  reportHole(finding: Finding): void;
}

export interface Rendered {
  /** The main file comes first. */
  readonly files: readonly FileWrite[];
  /** Files of the repository that the output links to, and that must travel with it under `--out`. */
  readonly linked?: readonly string[];
}
