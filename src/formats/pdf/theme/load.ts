// Finds an asciidoctor-pdf theme in the repository, and reads it with the themes that it extends.
import { readFileSync } from 'node:fs';
import type { Document } from '@asciidoctor/core';
import { parse, YAMLError } from 'yaml';
import { findFirst } from '../../../asciidoc/files.js';
import type { RenderJob } from '../../../asciidoc/job.js';
import { resolveTarget, virtualPath } from '../../../asciidoc/targets.js';
import { messageOf } from '../../../core/errors.js';
import type { Place, Wording } from '../../../core/finding.js';
import { LIMITS } from '../../../core/limits.js';
import { packagePath } from '../../../core/package.js';
import { folderOf } from '../../../core/paths.js';
import { evaluate, expandVariables, type ThemeValues } from './values.js';

/** For each family, its file for each style. */
export type FontCatalog = Map<string, Readonly<Record<string, string>>>;

export interface ThemeFile {
  /** Undefined for one of asciidoctor-pdf's own themes. */
  readonly path: string | undefined;
  /** Where its images are, and its fonts unless `pdf-fontsdir` says otherwise. */
  readonly folder: string;
  readonly values: ThemeValues;
  readonly catalog: FontCatalog;
  /** The keys that the repository's files set, as opposed to a built-in theme. */
  readonly ownKeys: Set<string>;
  /** The keys that other keys refer to as variables, and those that a built-in theme has for that purpose. */
  readonly variables: Set<string>;
}

export class ThemeError extends Error {
  constructor(
    readonly wording: Wording,
    readonly place?: Partial<Place>,
  ) {
    super(wording.problem);
  }
}

/** Galley has a fallback font of its own, so these variants are the same as the plain themes. */
const BUILT_IN = /^(base|default(?:-sans|-for-print)?)(?:-with-(?:fallback-font|font-fallbacks))?$/;

/** The older names of categories and keys. */
const RENAMED: readonly (readonly [RegExp, string])[] = [
  [/^blockquote-/, 'quote-'],
  [/^key-/, 'kbd-'],
  [/^literal-/, 'codespan-'],
  [/^outline-list-/, 'list-'],
  [
    /^(base|heading(?:-h\d)?|title-page|abstract|admonition-label|sidebar-title|toc-title)-align$/,
    '$1-text-align',
  ],
];

/** YAML would read `#222222` as a comment, and `000099` or `1E3456` as a number. */
const HEX_COLOUR = /^( *\S+): +(?!null$)(["']?)(#?)([\da-f]{3,6})\2 *(?:#.*)?$/gim;

const MOST_KEYS = 20_000;

/** Undefined where the manual names no theme. Throws a `ThemeError` where it cannot be read. */
export async function loadThemeFile(job: RenderJob, document: Document): Promise<ThemeFile | undefined> {
  const name: string | null = document.getAttribute('pdf-theme') ?? document.getAttribute('pdf-style');
  if (!name) return undefined;
  const written: string | null =
    document.getAttribute('pdf-themesdir') ?? document.getAttribute('pdf-stylesdir');
  const folders = candidateFolders(job, written ?? '.');
  const path = await findTheme(job, name, folders);
  if (path === undefined && !BUILT_IN.test(name)) throw missingTheme(name);
  const isInFolder =
    written && folders.find((folder) => resolveTarget(folder, fileNameOf(job, name)) === path);
  const theme: ThemeFile = {
    path,
    folder: typeof isInFolder === 'string' ? isInFolder : folderOf(path ?? job.manual.source),
    values: new Map(),
    catalog: new Map(),
    ownKeys: new Set(),
    variables: new Set(),
  };
  const reader = new ThemeReader(job, theme);
  await (path === undefined ? reader.readBuiltIn(name) : reader.readFile(path));
  return theme;
}

/** asciidoctor-pdf goes by the folder that it is run in, which is the manual's or the repository's root. */
export function candidateFolders(job: RenderJob, written: string): string[] {
  const folders = [folderOf(job.manual.source), ''].map((start) =>
    resolveTarget(start, withDocdir(job, written)),
  );
  return [...new Set(folders)].filter((folder) => folder !== undefined);
}

function withDocdir({ manual }: RenderJob, path: string): string {
  return path.replace('{docdir}', () => virtualPath(folderOf(manual.source)));
}

function fileNameOf(job: RenderJob, name: string): string {
  return /\.ya?ml$/.test(name) ? withDocdir(job, name) : `${name}-theme.yml`;
}

async function findTheme(
  job: RenderJob,
  name: string,
  folders: readonly string[],
): Promise<string | undefined> {
  const found = await findFirst(
    job.files,
    folders.map((folder) => resolveTarget(folder, fileNameOf(job, name))),
  );
  return found.kind === 'file' ? found.path : undefined;
}

function missingTheme(name: string, place?: Partial<Place>): ThemeError {
  const problem = `The theme "${name}" is not in the repository, so the PDF has Galley's default design.`;
  return new ThemeError(
    { problem, advice: 'Correct its name, or pdf-themesdir, the folder for themes.' },
    place,
  );
}

class ThemeReader {
  readonly #job: RenderJob;
  readonly #theme: ThemeFile;
  readonly #loaded = new Set<string>();
  #keys = 0;

  constructor(job: RenderJob, theme: ThemeFile) {
    this.#job = job;
    this.#theme = theme;
  }

  async readBuiltIn(name: string): Promise<void> {
    const file = packagePath(`config/pdf/themes/${BUILT_IN.exec(name)?.[1]}.yml`);
    await this.#read(readFileSync(file, 'utf8'), undefined, []);
  }

  async readFile(path: string, parents: readonly string[] = []): Promise<void> {
    const { text = '' } = (await this.#job.files.text(path)) ?? {};
    try {
      if (text.length > LIMITS.configSize) throw new Error('it is too large');
      await this.#read(text, path, [...parents, path]);
    } catch (error) {
      if (error instanceof ThemeError) throw error;
      const reason = messageOf(error).replace(/ at line \d+.*|\.$/s, '');
      const line = error instanceof YAMLError ? error.linePos?.[0].line : undefined;
      const problem = `This theme cannot be read (${reason}), so the PDF has Galley's default design.`;
      throw new ThemeError({ problem, advice: 'Correct its YAML.' }, { path, line });
    }
  }

  async #read(text: string, path: string | undefined, parents: readonly string[]): Promise<void> {
    const quoted = text
      .replaceAll('\r\n', '\n')
      .replace(HEX_COLOUR, (line, key: string, _, hash: string, digits: string) =>
        hash || key.endsWith('color') ? `${key}: '${digits}'` : line,
      );
    const root: unknown = parse(quoted, { uniqueKeys: false, merge: true, logLevel: 'error' }) ?? {};
    if (!isMapping(root)) throw new Error('it has no keys');
    const { extends: bases = [], ...entries } = root;
    for (const base of [bases ?? []].flat()) await this.#extend(String(base), path, parents);
    for (const [key, value] of Object.entries(entries)) this.#add(normalise(key), value, path !== undefined);
  }

  async #extend(written: string, from: string | undefined, parents: readonly string[]): Promise<void> {
    const name = written.replace(/ !important$/, '');
    const folder = name.startsWith('./') ? folderOf(from ?? '') : this.#theme.folder;
    const path = BUILT_IN.test(name)
      ? undefined
      : await findTheme(this.#job, name, [folder, folderOf(from ?? '')]);
    if (path === undefined && !BUILT_IN.test(name)) throw missingTheme(name, { path: from });
    // A theme is read once, unless it is marked `!important`.
    if ((this.#loaded.has(path ?? name) && name === written) || parents.includes(path ?? '')) return;
    this.#loaded.add(path ?? name);
    this.#count();
    await (path === undefined ? this.readBuiltIn(name) : this.readFile(path, parents));
  }

  #count(): void {
    if (++this.#keys > MOST_KEYS) throw new Error('it has too many keys');
  }

  #add(written: string, value: unknown, isOwn: boolean): void {
    const { values, ownKeys, variables } = this.#theme;
    this.#count();
    if (written === 'font-catalog') this.#addFonts(value);
    else if (isMapping(value)) {
      for (const [key, inner] of Object.entries(value))
        this.#add(`${written}-${written === 'role' ? key : normalise(key)}`, inner, isOwn);
    } else {
      const key = currentName(written);
      const expanded = this.#expand(value);
      const isText = /(?:color|content|family|image|fallbacks)$/.test(key);
      values.set(key, isText ? expanded : evaluate(expanded));
      if (isOwn) ownKeys.add(key);
      else if (/rhythm|^base-(?:line-height-length|font-size-)/.test(key)) variables.add(key);
    }
  }

  #expand(value: unknown): unknown {
    return expandVariables(value, (name) => {
      const key = currentName(normalise(name));
      this.#theme.variables.add(key);
      return this.#theme.values.get(key) ?? (key === 'base-font-size' ? 12 : undefined);
    });
  }

  #addFonts(families: unknown): void {
    const { catalog } = this.#theme;
    const { merge, ...entries } = isMapping(families) ? families : {};
    if (!merge) catalog.clear();
    for (const [family, styles] of Object.entries(entries)) {
      const files = Object.entries(isMapping(styles) ? styles : { normal: styles }).map(([style, file]) => [
        style === '*' || style === 'regular' ? 'normal' : style.replace('-', '_'),
        String(this.#expand(file)),
      ]);
      catalog.set(family, Object.fromEntries(files));
    }
  }
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function normalise(key: string): string {
  return key.replaceAll('_', '-');
}

function currentName(key: string): string {
  return RENAMED.reduce((name, [old, current]) => name.replace(old, current), key);
}
