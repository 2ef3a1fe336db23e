import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import type { Manual } from '../asciidoc/job.js';
import { buildManual } from '../build/derived-files.js';
import { chosenManuals } from '../build/plan-build.js';
import type { Cache } from '../cache/cache.js';
import { addBuildAdvice } from '../check/advice.js';
import { check } from '../check/check.js';
import { getOrCreate } from '../core/collections.js';
import { GalleyError } from '../core/errors.js';
import { folderOf } from '../core/paths.js';
import type { Format } from '../formats/format.js';
import { DEFAULT_FORMAT, formatNamed } from '../formats/index.js';
import { openBase } from '../git/stored.js';
import type { FileWrite } from '../git/write.js';
import { loadConfig } from '../project/load-config.js';
import { openProject, type Project } from '../project/project.js';
import { type CommonOptions, openWorkspace, type Workspace } from '../project/workspace.js';
import { markChanges } from '../report/marked-html/mark.js';
import { withExcerpts } from '../report/quote.js';
import type { ReportedFinding } from '../report/report.js';
import { applyLevels } from '../rules/support/levels.js';
import { isPreviewable } from './formats.js';
import { createRecentCaches } from './recent-cache.js';

// All that reads the repository's files. It runs in a worker, because a parse never yields and cannot be cancelled.

export interface PreviewSettings extends CommonOptions {
  /** The folder that the command was run in. */
  readonly cwd: string;
  /** The main file of the manual that was named. */
  readonly manual?: string;
  readonly base?: string;
  readonly format?: string;
  readonly attributes?: Manual['attributes'];
}

/** Where a manual is served: at the path that a build would give it, so that its relative links work. */
export interface Route {
  readonly source: string;
  readonly mainFile: string;
  /** The folder that holds its pages, if it has more than one. */
  readonly folder: string | undefined;
  /** The page that links from other manuals lead to. */
  readonly linkedAs: string | undefined;
}

export interface Rendering {
  readonly route: Route;
  /** There are none if the manual could not be read. */
  readonly files: readonly FileWrite[];
  readonly findings: readonly ReportedFinding[];
  /** The files that the manual reads, as their authors know them. */
  readonly sources: readonly string[];
  /** The absolute paths of the folders that it looked in. */
  readonly folders: readonly string[];
}

interface ForManual extends PreviewSettings {
  readonly source: string;
}

const RENDER = 'render ';

let workspace: Promise<Workspace> | undefined;
const caches = new Map<string, () => Cache>();

/** The work tree as it is now. `purpose` keeps one task from pushing another's results out of memory. */
async function openCurrentProject(
  settings: PreviewSettings,
  purpose: string,
): Promise<Project & { root: string }> {
  workspace ??= openWorkspace(settings, settings.cwd);
  const { cache: stored, snapshot: openSnapshot, root } = await workspace;
  // The pages of a draft are not worth a place in the cache on disk.
  const backing = purpose.startsWith(RENDER) ? { get: stored.get, put: () => undefined } : stored;
  const cache = getOrCreate(caches, purpose, () => createRecentCaches(backing))();
  const snapshot = await openSnapshot();
  const config = await loadConfig(snapshot, { file: settings.config, cache });
  return { ...(await openProject(snapshot, config, { cache })), root };
}

/** What readers will get: the manual's site if it has one, or else its page. Changes are marked on a single page. */
function formatFor(manual: Manual, { base, format }: PreviewSettings): Format {
  if (format !== undefined) return formatNamed(format);
  const own = base === undefined ? manual.formats.map(formatNamed).filter(isPreviewable) : [];
  return own.find(({ layout }) => layout === 'folder') ?? own[0] ?? DEFAULT_FORMAT;
}

function routeOf(project: Project, manual: Manual, settings: PreviewSettings): Route {
  const format = formatFor(manual, settings);
  const mainFile = format.mainFile?.(manual) ?? '';
  const folder = format.layout === 'folder' ? folderOf(mainFile) : undefined;
  return { source: manual.source, mainFile, folder, linkedAs: project.pageOf(manual) };
}

async function listRoutes(settings: PreviewSettings): Promise<Route[]> {
  const project = await openCurrentProject(settings, 'list');
  return (await project.documents()).map((manual) => routeOf(project, manual, settings));
}

async function renderManual(settings: ForManual): Promise<Rendering> {
  const project = await openCurrentProject(settings, RENDER + settings.source);
  const [own] = await chosenManuals(project, [settings.source]);
  if (!own) throw new GalleyError(`There is no manual ${settings.source}.`);
  // Only the previewed format is served, so a site must not link to the others.
  const manual = { ...own, attributes: { ...own.attributes, ...settings.attributes }, site: { formats: [] } };
  const format = formatFor(manual, settings);
  const standalone = format.layout === 'file';

  const result = await project.render(manual, format.name, standalone);
  const { reads, sources } = result;
  const built = await buildManual(
    { ...project, render: async () => result },
    manual,
    format.name,
    standalone,
  );
  let files: FileWrite[] = built.files.map(({ path, bytes }) => ({ path, bytes }));
  if (settings.base !== undefined && files[0]) {
    const base = await openProject(await openBase(project.snapshot, settings.base), project.config, project);
    const before = (await base.render(manual, format.name, standalone)).value?.files[0]?.bytes;
    const marked = markChanges(
      String(before ?? ''),
      String(files[0].bytes),
      `Compared with ${settings.base}`,
    );
    files = [{ path: files[0].path, bytes: Buffer.from(marked) }, ...files.slice(1)];
  }

  const advised = await addBuildAdvice(project, applyLevels(project.config, built.findings));
  const folders = reads.map(([, path]) => join(project.root, folderOf(path)));
  return {
    route: routeOf(project, manual, settings),
    files,
    findings: await withExcerpts(project, advised),
    sources: [manual.source, ...sources],
    folders: [...new Set(folders)],
  };
}

/** What `galley check` finds in some files. That takes longer than rendering, and finds more. */
async function checkFiles(
  settings: PreviewSettings & { readonly paths: readonly string[] },
): Promise<ReportedFinding[]> {
  // This worker only checks, and should leave the processor to the one that renders.
  setPriority(constants.priority.PRIORITY_LOW);
  const project = await openCurrentProject(settings, 'check');
  const paths = new Set(settings.paths);
  const { findings } = await check(project);
  return withExcerpts(
    project,
    findings.filter(({ path }) => path !== undefined && paths.has(path)),
  );
}

/** A file that a page links to. Files that git ignores, and symlinks that leave the repository, are not served. */
async function readFile(settings: PreviewSettings & { readonly path: string }): Promise<Buffer | undefined> {
  const { files, snapshot } = await openCurrentProject(settings, 'read');
  const found = await files.find(settings.path);
  return found.kind === 'file' && snapshot.entries.has(found.origin) ? files.bytes(settings.path) : undefined;
}

export const TASKS = { listRoutes, renderManual, checkFiles, readFile } as const;
