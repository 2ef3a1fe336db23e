import type { ManualAnalysis } from '../asciidoc/analyze.js';
import { findFirst } from '../asciidoc/files.js';
import type { Manual, Rendered } from '../asciidoc/job.js';
import { type Cache, NO_CACHE } from '../cache/cache.js';
import type { Config } from '../config/schema.js';
import { getOrCreate, once } from '../core/collections.js';
import { digest } from '../core/digest.js';
import { createFinding } from '../core/finding.js';
import { folderOf, isAsciiDoc } from '../core/paths.js';
import { DEFAULT_FORMAT, formatNamed } from '../formats/index.js';
import type { Snapshot } from '../git/snapshot.js';
import { withExternalContent } from '../git/submodules.js';
import type { FileWrite } from '../git/write.js';
import { describeMissingManual, includeMissing } from '../rules/include-missing.js';
import { isOn } from '../rules/support/levels.js';
import type { ProjectView } from '../rules/support/rule.js';
import { createDerivedPathTest } from './derived-paths.js';
import { createDiscoverer, type ProjectDiscovery } from './discover.js';
import { resolveReference } from './kinds/index.js';
import type { DiscoveryContext } from './kinds/kind.js';
import { type CacheContext, knownReads, runCached } from './manual-cache.js';
import { type Overlay, openOverlay } from './overlay.js';
import { createThreadPlan } from './parallel-plan.js';
import type { Step } from './parallel-step.js';
import { areReadsUnchanged, type Reads, recordReads } from './reads.js';
import type { ManualResult, Task } from './run-task.js';

/** A snapshot under a configuration. Everything about it is worked out when first asked for, and once. */
export interface Project extends Overlay, CacheContext, Omit<ProjectView, 'copies' | 'copySpecs'> {
  discover(): Promise<ProjectDiscovery>;
  /** Two projects with the same key have the same documents. */
  discoveryKey(): string;
  /** Spares the search for documents where the change from `base` cannot have altered them. */
  inheritDiscovery(base: Project): Promise<void>;
  analyze(manual: Manual): Promise<ManualResult<ManualAnalysis>>;
  /** `standalone` output carries all its assets within it. */
  render(manual: Manual, format: string, standalone?: boolean): Promise<ManualResult<Rendered>>;
  /** What the analysis, or the rendering in a format, reads. The cache answers this without loading the result. */
  readsOf(manual: Manual, format?: string): Promise<Reads>;
  /** Announces the steps that will be asked for next, in order, so that other threads can start on them. */
  expect(steps: readonly Step[]): void;
  /** Runs a step and keeps nothing in memory. */
  runStep(step: Step): Promise<ManualResult<unknown>>;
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
  own: Snapshot,
  config: Config,
  { cache = NO_CACHE, generated = [], commandFolder }: ProjectOptions = {},
): Promise<Project> {
  const snapshot = withExternalContent(own, config);
  const overlay = await openOverlay(snapshot, config, generated);
  const context: DiscoveryContext = {
    ...overlay,
    cache,
    commandFolder,
    settings: await settingsOf(snapshot, config),
  };
  const keepProse = isOn(config, 'spelling');

  const analysisTask = (manual: Manual): Task<ManualAnalysis> => ({
    manual,
    standalone: false,
    files: { ...overlay.files, changedAt: async () => ANALYSIS_DATE },
    purpose: `analysis for ${manual.formats}${keepProse ? ', with prose' : ''}`,

    async run(job) {
      const backends = await Promise.all(
        manual.formats.map(formatNamed).map((format) => format.resolveBackend?.(job) ?? format.backend),
      );
      const otherBackends = [...new Set(backends.flatMap((backend) => backend ?? []))];
      return (await import('../asciidoc/analyze.js')).analyzeManual(job, { keepProse, otherBackends });
    },
  });
  const renderTask = async (source: Manual, name: string, standalone: boolean): Promise<Task<Rendered>> => {
    const format = formatNamed(name);
    const manual = format.linksToSources
      ? await (await import('./site-links.js')).withSiteLinks(snapshot, source, standalone)
      : source;
    return {
      manual,
      standalone,
      files: overlay.files,
      purpose: name,
      run: (job) => format.render(job, format.mainFile?.(manual) ?? ''),
    };
  };
  const taskOf = async ({ manual, format, standalone = false }: Step): Promise<Task<unknown>> =>
    format === undefined ? analysisTask(manual) : renderTask(manual, format, standalone);
  const threads = createThreadPlan({
    ...context,
    discover: () => discoverer.discover(),
    isCached: async (step) => (await knownReads(context, await taskOf(step))) !== undefined,
  });
  const run = async <T>(step: Step): Promise<ManualResult<T>> => {
    if ((await overlay.files.find(step.manual.source)).kind !== 'file')
      return absentManual(overlay, step.manual);
    const task = (await taskOf(step)) as Task<T>;
    const shared = await threads.takeResult(step);
    // The other thread has its own snapshot, and a file may have been saved between the two.
    if (shared?.value !== undefined && (await areReadsUnchanged(shared.reads, task.files)))
      return shared as ManualResult<T>;
    return runCached(context, task, () => threads.onCacheMiss(step));
  };

  const analyses = new Map<string, Promise<ManualResult<ManualAnalysis>>>();
  const analysesByIdentity = new WeakMap<Manual, Promise<ManualResult<ManualAnalysis>>>();
  const discoverer = createDiscoverer(context, (manual) => project.analyze(manual));
  const project: Project = {
    ...context,
    discover: discoverer.discover,
    discoveryKey: discoverer.key,
    inheritDiscovery: discoverer.inherit,
    documents: async () => (await discoverer.discover()).documents,
    manuals: discoverer.manuals,
    manualAt: discoverer.manualAt,
    async resolve(manual, reference) {
      const resolution = await resolveReference(overlay.files, manual, reference);
      const missing =
        resolution.kind === 'absent' && reference.kind === 'xref' ? resolution.absence?.path : undefined;
      const page = missing === undefined ? undefined : (await discoverer.discover()).redirects.get(missing);
      return page === undefined ? resolution : findFirst(overlay.files, [page]);
    },
    pageOf: (manual) => DEFAULT_FORMAT.mainFile?.(manual),
    derivedPaths: once(async () => {
      const { documents, titledRoots } = await discoverer.discover();
      const found = titledRoots.map((source) => ({
        source,
        to: folderOf(source),
        formats: [DEFAULT_FORMAT.name],
        attributes: {},
        commit: false,
      }));
      return createDerivedPathTest(overlay, [...documents, ...found]);
    }),
    analyze(manual) {
      const analysis =
        analysesByIdentity.get(manual) ??
        getOrCreate(analyses, digest(manual), () => run<ManualAnalysis>({ manual }));
      analysesByIdentity.set(manual, analysis);
      return analysis;
    },
    render: (manual, format, standalone) => run({ manual, format, standalone }),
    runStep: run,
    expect: threads.expect,
    async readsOf(manual, format) {
      const known = await knownReads(context, await taskOf({ manual, format }));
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
