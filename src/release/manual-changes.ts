import type { Change } from '../check/changes.js';
import { readerChanges } from '../check/check.js';
import { groupBy, mapInBatches } from '../core/collections.js';
import { shortened } from '../core/printable.js';
import { count } from '../core/words.js';
import type { Repository } from '../git/repository.js';
import { openCommit } from '../git/stored.js';
import { openProject, type Project } from '../project/project.js';
import type { Tag } from './tags.js';

/** How one manual differs from an earlier release. */
export interface ManualChanges {
  readonly source: string;
  /** What follows its name in a list. */
  readonly label: string;
  /** A manual that is new or removed lists no sections. */
  readonly sections: readonly Change[];
}

const MAX_TITLE = 200;
const MAX_SECTIONS = 100;
const LABELS = { added: ' (new)', removed: ' (removed)', changed: '' } as const;

/**
 * Opens an earlier tag with today's configuration and `--run` output. Without that output, every section that
 * includes it would seem new.
 */
export async function openEarlierRelease(
  { config, cache, copies }: Project,
  repository: Repository,
  tag: Tag,
): Promise<Project> {
  const snapshot = await openCommit(repository, tag.commit);
  const plain = await openProject(snapshot, config, { cache });
  const recordings = await mapInBatches([...copies.byPath], async ([path, copy]) =>
    copy.kind === 'recording' && (await plain.files.find(path)).kind === 'generated'
      ? { path, bytes: (await copy.read()).bytes }
      : [],
  );
  return openProject(snapshot, config, { cache, generated: recordings.flat() });
}

/** The manuals that read differently than in `base`. The changelog is left out, even if it is a manual. */
export async function findManualChanges(project: Project, base: Project): Promise<ManualChanges[]> {
  const byManual = groupBy(await readerChanges(project, base), ({ manual }) => manual);
  byManual.delete(project.config.release?.changelog ?? '');
  return mapInBatches([...byManual], async ([source, sections]) => {
    if ((await project.files.find(source)).kind !== 'file')
      return { source, label: LABELS.removed, sections: [] };
    const isNew =
      (await base.files.find(source)).kind !== 'file' && sections.every(({ kind }) => kind === 'added');
    return isNew
      ? { source, label: LABELS.added, sections: [] }
      : { source, label: LABELS.changed, sections };
  });
}

/** A line for each changed section. */
export function listChangedSections(
  { sections }: ManualChanges,
  escapeTitle: (title: string) => string,
): string[] {
  const lines = sections
    .slice(0, MAX_SECTIONS)
    .map(({ section, kind }) => escapeTitle(shortened(section, MAX_TITLE)) + LABELS[kind]);
  const rest = sections.length - lines.length;
  return rest > 0 ? [...lines, `…and ${count(rest, 'more section')}`] : lines;
}
