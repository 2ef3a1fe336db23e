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
import { type Reads, recordReads } from './reads.js';
import type { ManualResult, Task } from './run-task.js';

/** A snapshot under a configuration. Everything about it is worked out when first asked for, and once. */
export interface Project extends Overlay, CacheContext, Omit<ProjectView, 'copies' | 'copySpecs'> {
  discover(): Promise<ProjectDiscovery>;
  /** A digest of all that `discover` depends on. */
  discoveryKey(): string;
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
  const run = async <T>(task: Task<T>): Promise<ManualResult<T>> =>
    (await overlay.files.find(task.manual.source)).kind === 'file'
      ? runCached(context, task)
      : absentManual(overlay, task.manual);

  const analyses = new Map<string, Promise<ManualResult<ManualAnalysis>>>();
  const analysesByIdentity = new WeakMap<Manual, Promise<ManualResult<ManualAnalysis>>>();
  const discoverer = createDiscoverer(context, (manual) => project.analyze(manual));
  const project: Project = {
    ...context,
    discover: discoverer.discover,
    discoveryKey: discoverer.key,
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
        getOrCreate(analyses, digest(manual), () => run(analysisTask(manual)));
      analysesByIdentity.set(manual, analysis);
      return analysis;
    },
    render: async (manual, format, standalone = false) => run(await renderTask(manual, format, standalone)),
    async readsOf(manual, format) {
      const known = await knownReads(
        context,
        format ? await renderTask(manual, format, false) : analysisTask(manual),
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
