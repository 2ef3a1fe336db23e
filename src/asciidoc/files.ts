/** What is at a path. `id` changes whenever the content does; `origin` is the file that its author edits. */
export type Found =
  | {
      readonly kind: 'file';
      readonly id: string;
      readonly origin: string;
      /** Why a file in Git LFS could not be downloaded, in whole sentences. */
      readonly reason?: string;
    }
  | Absence;

/**
 * `generated`: absent, and git ignores it or the build makes it. `unknown`: only the project's own build can tell.
 * For `outside` and `submodule`, `path` is the symlink or the submodule.
 */
export interface Absence {
  readonly kind: 'missing' | 'generated' | 'outside' | 'submodule' | 'unknown';
  /** What Galley would have to know, for an `unknown` file. */
  readonly cause?: {
    readonly kind: 'attribute' | 'component' | 'version' | 'collector' | 'extension';
    readonly name: string;
  };
  /** Whether a `generated` file is known as such from a build file, and not from `.gitignore`. */
  readonly isBuildOutput?: boolean;
  /** The attribute that the author probably meant, where the path holds a misspelt one. */
  readonly suggestion?: string;
  readonly path: string;
  /** Why a submodule's commit cannot be had although `submodules` is on, and what to do, as whole sentences. */
  readonly reason?: string;
}

export interface SourceText {
  /** Decoded, with no BOM. */
  readonly text: string;
  readonly origin: string;
  /** The line of `origin` that a line of this text came from. They differ in a stripped copy. */
  originLine(line: number): number;
}

/** The snapshot with its derived copies laid over it. Every read is recorded, and keys the cache. */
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

/** A mention of another file in a manual. */
export interface Reference {
  readonly kind: 'include' | 'image' | 'xref';
  /** With its attribute references replaced. An image's has `imagesdir` in front, and an xref to a source ends in `.adoc`. */
  readonly target: string;
  /** The file that holds the reference. */
  readonly from: string;
}

export type Resolution =
  | { readonly kind: 'file'; readonly path: string; readonly id: string }
  /** An address on the web. */
  | { readonly kind: 'remote' }
  /** There is no `absence` where the target's very name leaves the repository. */
  | { readonly kind: 'absent'; readonly absence: Absence | undefined };

/** The first of the paths that is a file. Where none is, the first one says why. */
export async function findFirst(files: Files, paths: readonly (string | undefined)[]): Promise<Resolution> {
  const absences: (Absence | undefined)[] = [];
  for (const path of paths) {
    const found = path === undefined ? undefined : await files.find(path);
    if (found?.kind !== 'file') absences.push(found);
    else if (path !== undefined) return { kind: 'file', path, id: found.id };
  }
  return { kind: 'absent', absence: absences[0] };
}
