import type { Registry } from '@asciidoctor/core';
import type { Cache } from '../cache/cache.js';
import type { Config } from '../config/schema.js';
import type { FindingDraft } from '../core/finding.js';
import type { FileWrite } from '../git/write.js';
import type { BuildFacts } from './build-facts.js';
import type { ParseState } from './diagrams.js';
import type { AbsentMedia, ConvertedManual, IncludeEvent } from './events.js';
import type { Files, Reference, Resolution } from './files.js';

export type { Files, Found, SourceText } from './files.js';

export interface Manual {
  readonly source: string;
  /** The folder of its output. */
  readonly to: string;
  readonly formats: readonly string[];
  /** As `-a` gives them. Null unsets one. */
  readonly attributes: Readonly<Record<string, string | null>>;
  readonly commit: boolean;
  readonly dialect?: 'asciidoctor' | 'asciidoc-py';
  readonly site?: SiteLinks;
  /** The kind of project that found it, unless that is the plain one, and what that kind needs to resolve its references. */
  readonly kind?: string;
  readonly kindData?: unknown;
  /** `uncertain`: Galley cannot tell that anything publishes it. `unpublished`: it is built, but it is no document. */
  readonly status?: 'uncertain' | 'unpublished';
  readonly build?: BuildFacts;
}

/** What a manual's web pages link to outside the manual. */
export interface SiteLinks {
  /** The formats that are built beside the pages. Default: the manual's own. */
  readonly formats?: readonly string[];
  /** The repository on the web, its default branch, and the commit that holds the quoted files. */
  readonly repositoryUrl?: string;
  readonly branch?: string;
  readonly commit?: string;
  /** Files and submodules whose content that commit does not hold. */
  readonly uncommitted?: readonly string[];
  /** The way from the manual's output folder to the front page of a publishing branch, such as `../..`. */
  readonly publishedRoot?: string;
}

/** All that one rendering of one manual may use. */
export interface RenderJob {
  readonly manual: Manual;
  readonly config: Config;
  /** Whether the output must carry all its assets within it, as a release asset or a preview must. */
  readonly standalone: boolean;
  readonly files: Files;
  /** For results that depend on nothing but their key. */
  readonly cache: Cache;
  /** Where the commands of `filters` run. Undefined without `--run`, and always in the App. */
  readonly commandFolder: string | undefined;
  /** Finds the file that an include, an image or a cross-reference names, as the manual's kind of project does. */
  resolve(reference: Reference): Promise<Resolution>;
  /** Adds diagrams and formulas to one parse. The result must be called before the parse starts. */
  addFigures(registry: Registry, asSource: boolean): (parse: ParseState) => void;
  /** These run the rules that look at an include directive, at a picture that is not there, and at a converted manual. */
  onAbsentMedia(media: AbsentMedia): void;
  onInclude(event: IncludeEvent): void;
  onConverted(manual: ConvertedManual): void;
  /** Reports a problem that only a renderer can notice. `rule` is an id from `src/rules`. */
  report(finding: FindingDraft & { readonly rule: string }): void;
}

export interface Rendered {
  /** The main file comes first. */
  readonly files: readonly FileWrite[];
  /** Files of the repository that the output links to, and that must travel with it under `--out`. */
  readonly linked?: readonly string[];
}
