import type { ManualAnalysis } from '../../asciidoc/analyze.js';
import type { AbsentMedia, ConvertedManual, IncludeEvent } from '../../asciidoc/events.js';
import type { Files, Reference, Resolution } from '../../asciidoc/files.js';
import type { Manual } from '../../asciidoc/job.js';
import type { Config } from '../../config/schema.js';
import type { Finding, FindingDraft, Place, Severity } from '../../core/finding.js';
import type { Snapshot } from '../../git/snapshot.js';
import type { SourceFile } from './source-file.js';

type Drafts = readonly FindingDraft[];

/**
 * One rule: its id, default level, wording and checks. It has a method for each scope that it looks at, and the
 * method's name says what it is handed. To add one, write `rules/ID.ts` and list it in `rules/index.ts`.
 * The hook loads every rule, so import anything large inside the method that needs it.
 */
export interface Rule<Id extends string = string> {
  readonly id: Id;
  /** The level where the configuration is silent. */
  readonly level: Severity | 'off';
  readonly summary: string;
  /** Whether it is about how files are formatted, and not about the documentation. Such findings are printed last. */
  readonly isStyle?: boolean;

  checkFile?(file: SourceFile): Drafts;
  /** These three run whenever a manual is read, in a build too. */
  checkAbsentMedia?(media: AbsentMedia): Drafts;
  checkInclude?(include: IncludeEvent): Drafts;
  checkManual?(manual: ConvertedManual): Drafts;
  /** Runs on both sides of a change, and only what is new is reported. */
  checkProject?(context: ProjectContext): Promise<Drafts> | Drafts;
  /** Runs once, and compares the two sides by itself. */
  checkChange?(context: ChangeContext): Promise<ChangeResult>;
  /** These two run for a release: before anything is built, and once the archive's files are known. */
  checkTag?(context: TagContext): Promise<Drafts>;
  checkArchive?(files: readonly ArchivedFile[]): Drafts;

  /** Reconsiders a manual's findings with the whole project in view, before levels apply, in a build too. */
  refine?(
    findings: readonly Finding[],
    context: RefineContext,
  ): Promise<readonly Finding[]> | readonly Finding[];
  /** Gives a function that improves the advice of this rule's findings. It sees only those that get reported. */
  createAdvisor?(context: AdviceContext): (finding: Finding) => Promise<Finding> | Finding;
}

export function defineRule<const Id extends string>(rule: Rule<Id>): Rule<Id> {
  return rule;
}

/** What reading a manual gave. */
export interface AnalysisResult {
  /** Undefined where the manual could not be read at all. */
  readonly value: ManualAnalysis | undefined;
  readonly isIncomplete: boolean;
  /** The files that it read as text, as their authors know them. */
  readonly texts: readonly string[];
}

/** The part of a project that rules see. */
export interface ProjectView {
  readonly snapshot: Snapshot;
  readonly config: Config;
  readonly files: Files;
  readonly copies: {
    readonly byPath: ReadonlyMap<string, { readonly kind: string; readonly origin: string }>;
    /** Sources that get no copy, since they are symlinks that leave the repository. */
    readonly outsideSymlinks: readonly string[];
  };
  readonly copySpecs: readonly { sourcePath(copy: string): string | undefined }[];
  /** The main files that are checked, and those that are built where none is named. */
  documents(): Promise<readonly Manual[]>;
  manuals(): Promise<readonly Manual[]>;
  /** A file as a manual with no entry of its own. */
  manualAt(source: string): Promise<Manual>;
  analyze(manual: Manual): Promise<AnalysisResult>;
  resolve(manual: Manual, reference: Reference): Promise<Resolution>;
  /** The path of the manual's web page, which links from other manuals lead to. */
  pageOf(manual: Manual): string | undefined;
  /** Tells derived files from sources, by their paths alone. */
  derivedPaths(): Promise<(path: string) => boolean>;
}

/** One thing before and after a change. It lacks a side where it was added or removed. */
export interface Pair<T> {
  readonly before?: T;
  readonly after?: T;
}

/** A project, and the one that it started from. */
export interface ChangeView {
  readonly head: ProjectView;
  readonly base: ProjectView;
  /** Paths that were added, deleted or edited. */
  readonly changed: ReadonlySet<string>;
  /** The new path of each renamed file, by its old one. */
  renames(): Promise<ReadonlyMap<string, string>>;
  /** The same, the other way round. */
  oldPaths(): Promise<ReadonlyMap<string, string>>;
  /** The manuals that the change can have affected, each with what it was. */
  manualPairs(): Promise<readonly Pair<Manual>[]>;
}

/** The part of a project that a change can have affected. The hook looks at nothing else. */
export interface AffectedPart {
  readonly paths: ReadonlySet<string>;
  /** The head's documents that read a changed file, or that link to one that does. */
  readonly manuals: readonly Manual[];
}

export interface StaleFile {
  readonly path: string;
  readonly bytes: Buffer;
  readonly kind: string;
  readonly origin: string;
}

export interface ProjectContext {
  readonly project: ProjectView;
  /** The manuals to look at. */
  readonly manuals: readonly Manual[];
  /** The committed derived files that differ from what their sources give, and those whose source is gone. */
  findStale(): Promise<{ readonly files: readonly StaleFile[]; readonly removals: readonly string[] }>;
}

export interface AdviceContext {
  readonly project: ProjectView;
  /** Undefined where the check has no base. */
  readonly change: ChangeView | undefined;
}

export interface ChangeContext extends AdviceContext {
  readonly affected: AffectedPart | undefined;
}

export interface ChangeResult {
  readonly findings: Drafts;
  /** How many more the base had too. */
  readonly existing?: number;
}

export interface RefineContext {
  readonly project: ProjectView;
  readonly manual: Manual;
}

export interface TagContext {
  readonly project: ProjectView;
  readonly tag: string;
  /** Whether a version, as a manual writes it, is the tag's. */
  agreesWithTag(version: string): boolean;
  readonly versionEntries?: readonly VersionEntryMatches[];
}

export interface StatedVersion {
  readonly text: string;
  readonly place: Place;
}

/** What one entry of `release.versions` finds. */
export interface VersionEntryMatches {
  readonly pattern: string;
  /** Where the entry is in the configuration. */
  readonly place: Partial<Place>;
  /** How many source files its globs take, and whether they take generated files too. */
  readonly fileCount: number;
  readonly takesGeneratedFiles: boolean;
  /** Its globs under which the pattern matches nothing. */
  readonly unmatchedGlobs: readonly string[];
  readonly hasMatch: boolean;
  readonly versions: readonly StatedVersion[];
  /** Versions that the pattern matches, but that seem to speak of the past: "since Library v0.9". */
  readonly olderMentions: readonly StatedVersion[];
}

export interface ArchivedFile {
  /** Its path in the archive, and in the repository. */
  readonly path: string;
  readonly origin: string;
  readonly mode: string;
  /** Why its content cannot be had, as whole sentences. */
  readonly unavailable?: string;
  readonly bytes: Buffer;
}
