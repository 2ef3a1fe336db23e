import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { planBuild } from './build/plan-build.js';
import { check as checkProject } from './check/check.js';
import { GalleyError } from './core/errors.js';
import type { FindingWithMessage } from './core/finding.js';
import { formatNamed } from './formats/index.js';
import { openBase } from './git/stored.js';
import type { Format, Rule, Severity } from './names.js';
import { openProject, type Project } from './project/project.js';
import { openWorkspace } from './project/workspace.js';

// The library. Its types are its own, so that the engine can change behind them and a consumer needs no others.

/** An immutable view of a tree, under its configuration. Only `openSnapshot` makes one. */
export interface Snapshot {
  /** The commit that it is, or that it is based on. There is none outside git, or before the first commit. */
  readonly commit: string | undefined;
}

/** One problem. Lines and columns count from 1. It has no place where it concerns the whole repository. */
export interface Finding {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly path?: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
}

export interface SnapshotOptions {
  /** A commit, branch or tag. With neither this nor `staged`, the snapshot is of the files on disk. */
  readonly ref?: string;
  /** Takes the index. */
  readonly staged?: boolean;
  /** A file to read in place of `.github/galley.yml`. */
  readonly config?: string;
  /** False leaves the cache in the git directory alone. */
  readonly cache?: boolean;
}

export interface CheckResult {
  readonly findings: readonly Finding[];
  /** How many more findings the base had too. */
  readonly existing: number;
  /** The AsciiDoc files that no check read, in order. */
  readonly unread: readonly string[];
  /** The sections that read differently than in the base, each with the files that caused it. */
  readonly changes: readonly {
    readonly manual: string;
    readonly section: string;
    readonly causes: readonly string[];
  }[];
}

export interface BuildOptions {
  /** The main files of the manuals, from the repository's root. Given, nothing else is built. */
  readonly manuals?: readonly string[];
  /** They replace each manual's own. */
  readonly formats?: readonly Format[];
  /** They are laid over each manual's own. Null unsets one. */
  readonly attributes?: Readonly<Record<string, string | null>>;
}

export interface BuildResult {
  /** Each page carries its images and styles within it. */
  readonly files: readonly {
    readonly path: string;
    readonly bytes: Uint8Array;
    readonly executable: boolean;
  }[];
  readonly findings: readonly Finding[];
}

export interface ReleaseResult {
  /** Whether an error among the findings forbids the release. Then there are no assets and no notes. */
  readonly refused: boolean;
  readonly findings: readonly Finding[];
  readonly assets: readonly { readonly name: string; readonly bytes: Uint8Array }[];
  /** Markdown. */
  readonly notes: string;
  /** The tag that the notes start after. */
  readonly previous: string | undefined;
  readonly prerelease: boolean;
  readonly latest: boolean;
}

const projects = new WeakMap<Snapshot, Project>();

/** Opens the repository that holds a folder, or the plain folder where none does. */
export async function openSnapshot(folder: string, options: SnapshotOptions = {}): Promise<Snapshot> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new GalleyError(`There is no folder ${folder}.`);
  if (options.staged && options.ref !== undefined) throw new GalleyError('Give "ref" or "staged", not both.');
  const context = await openWorkspace(
    { config: options.config, cache: options.cache ?? true },
    resolve(folder),
  );
  const project = await context.project(await context.snapshot(options));
  const snapshot = Object.freeze({ commit: project.snapshot.commit });
  projects.set(snapshot, project);
  return snapshot;
}

/** The findings. With a `base` revision, only those introduced since the merge base, and what changes for readers. */
export async function check(
  snapshot: Snapshot,
  options: { readonly base?: string } = {},
): Promise<CheckResult> {
  const project = projectOf(snapshot);
  const before = options.base === undefined ? undefined : await openBase(project.snapshot, options.base);
  const base = before && (await openProject(before, project.config, { cache: project.cache }));
  const { findings, existing, changes, coverage } = await checkProject(project, { base });
  return {
    findings: findings.map(published),
    existing,
    unread: coverage?.unread ?? [],
    changes: changes.map(({ manual, section, causes }) => ({ manual, section, causes })),
  };
}

/** The mirrors, the stripped copies and the manuals, in memory. */
export async function build(snapshot: Snapshot, options: BuildOptions = {}): Promise<BuildResult> {
  const { manuals, formats, attributes } = options;
  for (const format of formats ?? []) formatNamed(format);
  const plan = await planBuild(projectOf(snapshot), { manuals, formats, attributes, standalone: true });
  return {
    files: plan.files.map(({ path, bytes, executable = false }) => ({ path, bytes, executable })),
    findings: plan.findings.map(published),
  };
}

/** The assets and the notes of a tag, in memory. The snapshot must be of that tag. */
export async function release(snapshot: Snapshot, tag: string): Promise<ReleaseResult> {
  const { planRelease } = await import('./release/plan.js');
  const plan = await planRelease(projectOf(snapshot), { tag });
  const { refused, notes, previous, prerelease, latest } = plan;
  const assets = plan.assets.map(({ name, bytes }) => ({ name, bytes }));
  return { refused, findings: plan.findings.map(published), assets, notes, previous, prerelease, latest };
}

function projectOf(snapshot: Snapshot): Project {
  const project = projects.get(snapshot);
  if (!project) throw new TypeError('Expected the snapshot that openSnapshot() resolves to.');
  return project;
}

function published({ rule, severity, path, line, column, message }: FindingWithMessage): Finding {
  return { rule: rule as Rule, severity, ...(path !== undefined && { path, line, column }), message };
}
