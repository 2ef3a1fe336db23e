import type { ManualAnalysis } from '../asciidoc/analyze.js';
import type { Manual, Rendered } from '../asciidoc/job.js';
import { type Cache, NO_CACHE } from '../cache/cache.js';
import type { Config } from '../config/schema.js';
import { getOrCreate, once } from '../core/collections.js';
import { digest } from '../core/digest.js';
import { createFinding } from '../core/finding.js';
import type { FormatName } from '../core/formats.js';
import { didYouMean } from '../core/nearest.js';
import { isAsciiDoc } from '../core/paths.js';
import type { Snapshot } from '../git/snapshot.js';
import type { FileWrite } from '../git/write.js';
import { isOn } from '../rules/support/levels.js';
import { findManuals } from './discover.js';
import { type CacheContext, knownReads, runCached } from './manual-cache.js';
import { type Overlay, openOverlay } from './overlay.js';
import { type Reads, recordReads } from './reads.js';
import type { ManualResult, Task } from './run-task.js';

/** A snapshot under a configuration. Everything about it is worked out when first asked for, and once. */
export interface Project extends Overlay, CacheContext {
  manuals(): Promise<readonly Manual[]>;
  analyze(manual: Manual): Promise<ManualResult<ManualAnalysis>>;
  /** `standalone` output carries all its assets within it. */
  render(manual: Manual, format: FormatName, standalone?: boolean): Promise<ManualResult<Rendered>>;
  /** What the proof, or the rendering in a format, reads. The cache answers this without loading the result. */
  readsOf(manual: Manual, format?: FormatName): Promise<Reads>;
}

interface ProjectOptions {
  readonly cache?: Cache;
  /** Files that `--run` has just made. They outrank the snapshot's. */
  readonly generated?: readonly FileWrite[];
}

/** A proof has one date for all time, so that a new commit is no change for readers. */
const ANALYSIS_DATE = '2000-01-01T00:00:00Z';

export async function openProject(
  snapshot: Snapshot,
  config: Config,
  { cache = NO_CACHE, generated = [] }: ProjectOptions = {},
): Promise<Project> {
  const overlay = await openOverlay(snapshot, config, generated);
  const context = { ...overlay, cache, settings: await settingsOf(snapshot, config) };
  const keepProse = isOn(config, 'spelling');

  const analysisTask = (manual: Manual): Task<ManualAnalysis> => ({
    manual,
    standalone: false,
    files: { ...overlay.files, changedAt: async () => ANALYSIS_DATE },
    purpose: `proof for ${manual.formats}${keepProse ? ', with prose' : ''}`,
    run: async (job) => (await import('../asciidoc/analyze.js')).analyzeManual(job, { keepProse }),
  });
  const renderTask = (manual: Manual, format: FormatName, standalone: boolean): Task<Rendered> => ({
    manual,
    standalone,
    files: overlay.files,
    purpose: format,
    run: async (job) => (await import('../formats/index.js')).renderAs(format, job),
  });
  const run = async <T>(task: Task<T>): Promise<ManualResult<T>> =>
    (await overlay.files.find(task.manual.source)).kind === 'file'
      ? runCached(context, task)
      : absentManual(overlay, task.manual);

  const analyses = new Map<string, Promise<ManualResult<ManualAnalysis>>>();
  const project: Project = {
    ...context,
    manuals: once(() => findManuals(context, async (manual) => (await project.analyze(manual)).texts)),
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
  const index = config.manuals?.findIndex((entry) => entry.source === source);
  const place = { path: config.origin.path, line: config.origin.lines[`manuals.${index}`] };
  const guess = didYouMean(source, [...snapshot.entries.keys()].filter(isAsciiDoc));
  const message = `The manual ${source} is not a file of this repository.${guess || ' Correct its "source".'}`;
  const recording = recordReads(files);
  await recording.files.find(source);
  const findings = [createFinding('include-missing', place, message, { subject: source })];
  return { value: undefined, findings, isIncomplete: true, reads: recording.reads(), sources: [], texts: [] };
}
