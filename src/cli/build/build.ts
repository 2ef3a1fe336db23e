import { join } from 'node:path';
import type { Manual } from '../../asciidoc/job.js';
import type { DerivedFile } from '../../build/derived-files.js';
import { planBuild } from '../../build/plan-build.js';
import { destinationOf, type Written, writeBuild } from '../../build/write-build.js';
import { addBuildAdvice } from '../../check/advice.js';
import { groupBy, mapInBatches } from '../../core/collections.js';
import { folderOf } from '../../core/paths.js';
import { count } from '../../core/words.js';
import { readIfPresent } from '../../git/snapshot.js';
import { loadConfig } from '../../project/load-config.js';
import { openProject, type Project } from '../../project/project.js';
import type { CommonOptions, Workspace } from '../../project/workspace.js';
import { withExcerpts } from '../../report/quote.js';
import type { ReportedFinding } from '../../report/report.js';
import { printFindings, printLines, tell } from '../../report/terminal/output.js';
import { progress } from '../../report/terminal/progress.js';

export interface Options extends CommonOptions {
  readonly ref?: string;
  readonly format?: readonly string[];
  readonly attribute?: Manual['attributes'];
  readonly out?: string;
  readonly run?: boolean;
  readonly watch?: boolean;
}

export interface Built extends Written {
  readonly findings: readonly ReportedFinding[];
  /** The folders of all that the manuals read. */
  readonly folders: readonly string[];
  readonly files: readonly DerivedFile[];
}

/** `earlier` is what this process last built. */
export async function build(
  context: Workspace,
  names: readonly string[],
  options: Options,
  earlier: readonly DerivedFile[] = [],
): Promise<Built> {
  const destination = destinationOf(context, options.out);
  const manuals = names.length > 0 ? names.map(context.pathOf) : undefined;
  const { project, folders } = recordFoldersRead(await openForBuild(context, options));
  const plan = await planBuild(project, {
    manuals,
    formats: options.format,
    attributes: options.attribute,
    onProgress: ({ manual, format, done, total }) =>
      progress(`[${done + 1}/${total}] Building ${manual} as ${format}`),
  });
  const findings = await withExcerpts(project, await addBuildAdvice(project, plan.findings));
  const removals = [...new Set([...plan.removals, ...(await findLeftoverCopies(project, earlier))])];
  const written = await writeBuild(context, project, { ...plan, removals }, destination);
  const left = [...written.left, ...(manuals ? [] : describeEmptyEntries(project))];
  return { ...written, left, findings, folders: [...folders], files: plan.files };
}

/** A mistyped "from" or "files" would otherwise just make nothing. */
function describeEmptyEntries({ copySpecs, copies, config }: Project): string[] {
  const made = [...copies.byPath.keys()];
  return copySpecs
    .filter((spec) => !made.some((path) => spec.sourcePath(path) !== undefined))
    .map(
      ({ line, from }) =>
        `${config.origin.path}:${line}: This entry takes no file of ${from}. Check "from" and "files".`,
    );
}

/** Copies of sources that were created and deleted between commits, such as an editor's backups. Git knows nothing of those. */
async function findLeftoverCopies(
  { snapshot, copies }: Project,
  earlier: readonly DerivedFile[],
): Promise<string[]> {
  const paths = await mapInBatches(earlier, async ({ path, bytes, kind, origin }) => {
    const isSourceless = kind !== 'manual' && !copies.byPath.has(path) && !snapshot.entries.has(origin);
    if (!isSourceless || snapshot.isTracked(path)) return [];
    return (await readIfPresent(snapshot, path))?.equals(bytes) ? path : [];
  });
  return paths.flat();
}

async function openForBuild(
  { snapshot: open, repository, root, cache }: Workspace,
  options: Options,
): Promise<Project> {
  const snapshot = await open(options);
  const config = await loadConfig(snapshot, { file: options.config, cache });
  const runner = options.run ? await import('../../build/run-transcripts.js') : undefined;
  const generated = await runner?.runForBuild(snapshot, config, { root, onProgress: progress });
  // A filter's command runs among the files of the work tree, so a bare repository runs none.
  const commandFolder = options.run && (!repository || repository.root) ? root : undefined;
  return openProject(snapshot, config, { cache, generated, commandFolder });
}

/** The project, noting where its manuals read. That may be in a folder that git ignores. */
function recordFoldersRead(project: Project): { project: Project; folders: ReadonlySet<string> } {
  const folders = new Set<string>();
  const render: Project['render'] = async (...task) => {
    const outcome = await project.render(...task);
    for (const [, path] of outcome.reads) folders.add(folderOf(path));
    return outcome;
  };
  return { project: { ...project, render }, folders };
}

export function describe(built: Built, { out }: Options): void {
  const { wrote, removed, unchanged, left, saved, findings } = built;
  const shown = (path: string): string => (out === undefined ? path : join(out, path));
  for (const line of saved) tell(line);
  printLines([...describeWritten(built, shown), ...removed.map((path) => `Removed ${shown(path)}`)]);
  if (unchanged > 0) printLines([`${count(unchanged, 'file is', 'files are')} up to date.`]);
  if (wrote.length + removed.length + unchanged + left.length + findings.length === 0)
    printLines([
      'There is nothing to build: no manual, mirror or stripped copy. See "galley init".',
      'An Antora page or a file without a title is built only if you name it, as in "galley build README.adoc".',
    ]);
  for (const line of left) tell(line);
  printFindings(findings);
}

/** A line for each copy, and for each manual in each format. A manual's pages, images and styles are counted. */
function describeWritten({ wrote, files }: Built, shown: (path: string) => string): string[] {
  const mainFiles = new Map<string, string>();
  const linkedBy = new Map(
    files.flatMap(({ path, links = [] }) => links.map((link) => [link, path] as const)),
  );
  let main = '';
  for (const { path, kind, isMain } of files) {
    if (kind !== 'manual' || isMain) main = path;
    mainFiles.set(path, main);
  }
  return [...groupBy(wrote, (path) => mainFiles.get(path) ?? linkedBy.get(path) ?? path)].map(
    ([own, paths]) => {
      if (!paths.includes(own)) return `Wrote ${count(paths.length, 'file')} of ${shown(own)}`;
      return `Wrote ${shown(own)}${paths.length > 1 ? ` and ${count(paths.length - 1, 'more file')}` : ''}`;
    },
  );
}
