import { virtualPath } from '../../asciidoc/targets.js';

/** Stands in a value for a part that only running the build would give. */
export const UNKNOWN = '\0';

/** One way in which a build file runs Asciidoctor or AsciiDoc.py. Galley reads build files, and never runs them. */
export interface Invocation {
  /** The build file, and the line of the command or of the plugin's settings. */
  readonly path: string;
  readonly line: number;
  /** The folder that it runs in. */
  readonly folder: string;
  /** Globs of its main files, from the repository's root. Without any, it may convert anything below `folder`. */
  readonly sources: readonly string[];
  /** Whether it converts every file that `sources` matches. A makefile's pattern rule converts only some. */
  readonly isExact: boolean;
  /** Whether the plugin takes the project's documentation from `sources` as a whole. */
  readonly isPlugin?: boolean;
  readonly backend?: string;
  /** As `-a` gives them, in lower case. Null unsets one. A value may hold `UNKNOWN`. */
  readonly attributes: Readonly<Record<string, string | null>>;
  /** Whether it may set attributes whose very names Galley cannot read. */
  readonly mayHaveMore?: boolean;
  /** Where else a main file's includes and images may start from. */
  readonly searchFolders?: readonly string[];
  /** The folders that the build fills. */
  readonly generatedFolders?: readonly string[];
}

/** A build file that cannot be parsed. */
export class BuildSyntaxError extends Error {
  readonly line: number;

  constructor(line: number, reason: string) {
    super(reason);
    this.line = line;
  }
}

/** What a reader of build files may ask for: another build file of the repository, or undefined. */
export type ReadFile = (path: string) => Promise<string | undefined>;

export type BuildReader = (
  path: string,
  text: string,
  readFile: ReadFile,
) => Promise<Invocation[]> | Invocation[];

/** No value that a manual needs is longer. Variables that refer to each other could otherwise fill the memory. */
export const MAX_VALUE_LENGTH = 100_000;

export function bounded(value: string): string {
  return value.length > MAX_VALUE_LENGTH ? UNKNOWN : value;
}

export function isKnown(value: string | undefined): value is string {
  return value !== undefined && !value.includes(UNKNOWN);
}

/** A path as a build would make it absolute. The repository's root is Asciidoctor's virtual one. */
export function absolutePath(folder: string | undefined, path: string): string {
  if (path.startsWith('/') || path.startsWith(UNKNOWN)) return path;
  return folder === undefined ? UNKNOWN : `${virtualPath(folder)}/${path}`;
}

/** Reads `name`, `name=value`, `name!` and `!name`, as `-a` takes them. */
export function parseAttribute(written: string): [name: string, value: string | null] {
  const [key = '', ...rest] = written.split('=');
  const name = key
    .trim()
    .replace(/^!|[!@]+$/g, '')
    .toLowerCase();
  if (key.includes('!')) return [name, null];
  return [name, rest.join('=') + (key.endsWith('@') ? '@' : '')];
}
