import type { ManualAnalysis } from '../asciidoc/analyze.js';
import type { Manual, Rendered } from '../asciidoc/job.js';
import { type Cache, NO_CACHE } from '../cache/cache.js';
import type { Config } from '../config/schema.js';
import { getOrCreate, once } from '../core/collections.js';
import { digest } from '../core/digest.js';
import { createFinding } from '../core/finding.js';
import { isAsciiDoc } from '../core/paths.js';
import { DEFAULT_FORMAT, formatNamed } from '../formats/index.js';
import type { Snapshot } from '../git/snapshot.js';
import type { FileWrite } from '../git/write.js';
import { describeMissingManual, includeMissing } from '../rules/include-missing.js';
import { isOn } from '../rules/support/levels.js';
import type { ProjectView } from '../rules/support/rule.js';
import { createDerivedPathTest } from './derived-paths.js';
import { discoverManuals, kindOf } from './kinds/index.js';
import type { Discovery, DiscoveryContext } from './kinds/kind.js';
import { manualAt } from './kinds/plain.js';
import { type CacheContext, knownReads, runCached } from './manual-cache.js';
import { type Overlay, openOverlay } from './overlay.js';
import { type Reads, recordReads } from './reads.js';
import type { ManualResult, Task } from './run-task.js';

/** A snapshot under a configuration. Everything about it is worked out when first asked for, and once. */
export interface Project extends Overlay, CacheContext, Omit<ProjectView, 'copies' | 'copySpecs'> {
  discover(): Promise<Discovery>;
  analyze(manual: Manual): Promise<ManualResult<ManualAnalysis>>;
  /** `standalone` output carries all its assets within it. */
  render(manual: Manual, format: string, standalone?: boolean): Promise<ManualResult<Rendered>>;
  /** What the analysis, or the rendering in a format, reads. The cache answers this without loading the result. */
  readsOf(manual: Manual, format?: string): Promise<Reads>;
}

interface ProjectOptions {
  readonly cache?: Cache;
  /** Files that `--run` has just made. They outrank the snapshot's. */
  readonly generated?: readonly FileWrite[];
  /** Under `--run`: the folder in which the commands of `filters` run. */
  readonly commandFolder?: string;
}

/** An analysis has one date for all time, so that a new commit is no change for readers. */
const ANALYSIS_DATE = '2000-01-01T00:00:00Z';

export async function openProject(
  snapshot: Snapshot,
  config: Config,
  { cache = NO_CACHE, generated = [], commandFolder }: ProjectOptions = {},
): Promise<Project> {
  const overlay = await openOverlay(snapshot, config, generated);
  const context: DiscoveryContext = {
    ...overlay,
    cache,
    commandFolder,
    settings: await settingsOf(snapshot, config),
    textsReadBy: async (manual) => (await project.analyze(manual)).texts,
  };
  const keepProse = isOn(config, 'spelling');

  const analysisTask = (manual: Manual): Task<ManualAnalysis> => ({
    manual,
    standalone: false,
    files: { ...overlay.files, changedAt: async () => ANALYSIS_DATE },
    purpose: `analysis for ${manual.formats}${keepProse ? ', with prose' : ''}`,
    resolve: (files, reference) => kindOf(manual).resolve(files, manual, reference),
    async run(job) {
      const backends = await Promise.all(
        manual.formats.map(formatNamed).map((format) => format.resolveBackend?.(job) ?? format.backend),
      );
      const otherBackends = [...new Set(backends.flatMap((backend) => backend ?? []))];
      return (await import('../asciidoc/analyze.js')).analyzeManual(job, { keepProse, otherBackends });
    },
  });
  const renderTask = (manual: Manual, format: string, standalone: boolean): Task<Rendered> => ({
    manual,
    standalone,
    files: overlay.files,
    purpose: format,
    resolve: (files, reference) => kindOf(manual).resolve(files, manual, reference),
    run: (job) => formatNamed(format).render(job, formatNamed(format).mainFile?.(manual) ?? ''),
  });
  const run = async <T>(task: Task<T>): Promise<ManualResult<T>> =>
    (await overlay.files.find(task.manual.source)).kind === 'file'
      ? runCached(context, task)
      : absentManual(overlay, task.manual);

  const analyses = new Map<string, Promise<ManualResult<ManualAnalysis>>>();
  const project: Project = {
    ...context,
    discover: once(() => discoverManuals(context)),
    manuals: async () => (await project.discover()).manuals,
    manualAt: (source) => manualAt(context, source),
    resolve: (manual, reference) => kindOf(manual).resolve(overlay.files, manual, reference),
    pageOf: (manual) => DEFAULT_FORMAT.mainFile?.(manual),
    derivedPaths: once(async () => createDerivedPathTest(overlay, await project.manuals())),
    analyze: (manual) => getOrCreate(analyses, digest(manual), () => run(analysisTask(manual))),
    render: (manual, format, standalone = false) => run(renderTask(manual, format, standalone)),
    async readsOf(manual, format) {
      const known = await knownReads(
        context,
        format ? renderTask(manual, format, false) : analysisTask(manual),
      );
      return known ?? (await (format ? project.render(manual, format) : project.analyze(manual))).reads;
    },
  };
  return project;
}

/** `rules` and `ignore` are applied to results afterwards, and a manual's own entry is in its own key. */
async function settingsOf(snapshot: Snapshot, config: Config): Promise<string> {
  const conventions = [...snapshot.entries.values()].filter(({ path }) =>
    /(?:^|\/)\.(?:editorconfig|gitattributes|gitignore)$/.test(path),
  );
  const links = conventions.filter(({ mode }) => mode === 'symlink');
  const linked = await Promise.all(links.map(({ path }) => snapshot.resolve(path)));
  const { rules: _rules, ignore: _ignore, origin: _origin, manuals: _manuals, ...shaping } = config;
  // A grammar decides which markers are stripped, and a copy's id does not tell of that.
  const grammars = Object.values(config.highlight.grammars).map((path) => snapshot.entries.get(path)?.id);
  return digest(shaping, conventions, linked, grammars);
}

async function absentManual(
  { config, snapshot, files }: Overlay,
  { source }: Manual,
): Promise<ManualResult<never>> {
  const documents = [...snapshot.entries.keys()].filter(isAsciiDoc);
  const recording = recordReads(files);
  await recording.files.find(source);
  const findings = [createFinding(includeMissing, describeMissingManual(source, config, documents))];
  return { value: undefined, findings, isIncomplete: true, reads: recording.reads(), sources: [], texts: [] };
}
