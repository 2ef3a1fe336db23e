import type { Proof } from '../asciidoc/analyze.js';
import type { Manual, Rendered } from '../asciidoc/job.js';
import { type Cache, NO_CACHE } from '../cache/cache.js';
import type { Config } from '../config/schema.js';
import { getOrCreate, once } from '../core/collections.js';
import { digest } from '../core/digest.js';
import { finding } from '../core/finding.js';
import type { Format } from '../core/formats.js';
import { didYouMean } from '../core/nearest.js';
import { isAsciiDoc } from '../core/paths.js';
import type { Snapshot } from '../git/snapshot.js';
import type { FileWrite } from '../git/write.js';
import { isOn } from '../rules/support/levels.js';
import { findManuals } from './discover.js';
import { knownReads, type Memory, recall } from './manual-cache.js';
import { type Overlay, openOverlay } from './overlay.js';
import { type Reads, record } from './reads.js';
import type { Outcome, Task } from './run-task.js';

/** A snapshot under a configuration. Everything about it is worked out when first asked for, and once. */
export interface Project extends Overlay, Memory {
  manuals(): Promise<readonly Manual[]>;
  proof(manual: Manual): Promise<Outcome<Proof>>;
  /** `standalone` output carries all its assets within it. */
  render(manual: Manual, format: Format, standalone?: boolean): Promise<Outcome<Rendered>>;
  /** What the proof, or the rendering in a format, reads. The cache answers this without loading the result. */
  readsOf(manual: Manual, format?: Format): Promise<Reads>;
}

interface ProjectOptions {
  readonly cache?: Cache;
  /** Files that `--run` has just made. They outrank the snapshot's. */
  readonly generated?: readonly FileWrite[];
}

/** A proof has one date for all time, so that a new commit is no change for readers. */
const PROOF_DATE = '2000-01-01T00:00:00Z';

export async function openProject(
  snapshot: Snapshot,
  config: Config,
  { cache = NO_CACHE, generated = [] }: ProjectOptions = {},
): Promise<Project> {
  const overlay = await openOverlay(snapshot, config, generated);
  const ground = { ...overlay, cache, settings: await settingsOf(snapshot, config) };
  const keepProse = isOn(config, 'spelling');

  const proofTask = (manual: Manual): Task<Proof> => ({
    manual,
    standalone: false,
    files: { ...overlay.files, changedAt: async () => PROOF_DATE },
    purpose: `proof for ${manual.formats}${keepProse ? ', with prose' : ''}`,
    run: async (job) => (await import('../asciidoc/analyze.js')).proofManual(job, { keepProse }),
  });
  const renderTask = (manual: Manual, format: Format, standalone: boolean): Task<Rendered> => ({
    manual,
    standalone,
    files: overlay.files,
    purpose: format,
    run: async (job) => (await import('../formats/index.js')).renderAs(format, job),
  });
  const run = async <T>(task: Task<T>): Promise<Outcome<T>> =>
    (await overlay.files.find(task.manual.source)).kind === 'file'
      ? recall(ground, task)
      : absentManual(overlay, task.manual);

  const proofs = new Map<string, Promise<Outcome<Proof>>>();
  const project: Project = {
    ...ground,
    manuals: once(() => findManuals(ground, async (manual) => (await project.proof(manual)).texts)),
    proof: (manual) => getOrCreate(proofs, digest(manual), () => run(proofTask(manual))),
    render: (manual, format, standalone = false) => run(renderTask(manual, format, standalone)),
    async readsOf(manual, format) {
      const known = await knownReads(ground, format ? renderTask(manual, format, false) : proofTask(manual));
      return known ?? (await (format ? project.render(manual, format) : project.proof(manual))).reads;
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
): Promise<Outcome<never>> {
  const index = config.manuals?.findIndex((entry) => entry.source === source);
  const place = { path: config.origin.path, line: config.origin.lines[`manuals.${index}`] };
  const guess = didYouMean(source, [...snapshot.entries.keys()].filter(isAsciiDoc));
  const message = `The manual ${source} is not a file of this repository.${guess || ' Correct its "source".'}`;
  const recording = record(files);
  await recording.files.find(source);
  const findings = [finding('include-missing', place, message, { subject: source })];
  return { value: undefined, findings, hasHole: true, reads: recording.reads(), sources: [], texts: [] };
}
