import type { Change } from '../check/changes.js';
import { readerChanges } from '../check/check.js';
import { groupBy, mapInBatches } from '../core/collections.js';
import { ConfigError } from '../core/errors.js';
import { inlineCode, inlineText } from '../core/markdown.js';
import { shortened } from '../core/printable.js';
import { count } from '../core/words.js';
import { splitRecords } from '../git/run.js';
import { openCommit } from '../git/stored.js';
import { openProject, type Project } from '../project/project.js';
import type { Tag, TagContext } from './tags.js';

/** GitHub takes 125,000 characters. Each of the two lists gets this many bytes. */
const LIST_SIZE = 55_000;
const MAX_TITLE = 200;
const MAX_SECTIONS = 100;

const KINDS = { added: ' (new)', removed: ' (removed)', changed: '' } as const;

/** The notes of a release, in Markdown. */
export async function writeNotes(
  project: Project,
  context: TagContext,
  previous: Tag | undefined,
): Promise<string> {
  const manuals = previous ? await manualItems(project, context, previous) : [];
  const commits = await commitItems(context, previous);
  const blocks = [
    ...(manuals.length > 0 ? ['## Changes in the manuals', list(manuals, 'more manual')] : []),
    previous ? `## Commits since ${inlineCode(previous.name)}` : '## Commits',
    commits.length > 0 ? list(commits, 'earlier commit') : 'None.',
  ];
  return `${blocks.join('\n\n')}\n`;
}

async function manualItems(project: Project, context: TagContext, previous: Tag): Promise<string[]> {
  let base: Project;
  try {
    base = await projectAt(previous, project, context);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return [`- They cannot be compared with ${inlineCode(previous.name)}: ${inlineText(error.message)}`];
  }
  const byManual = groupBy(await readerChanges(project, base), ({ manual }) => manual);
  return mapInBatches([...byManual], async ([source, changes]) => {
    const name = `- ${inlineCode(source)}`;
    if ((await project.files.find(source)).kind !== 'file') return name + KINDS.removed;
    const isNew =
      (await base.files.find(source)).kind !== 'file' && changes.every(({ kind }) => kind === 'added');
    return isNew ? name + KINDS.added : [name, ...sectionItems(changes)].join('\n');
  });
}

function sectionItems(changes: readonly Change[]): string[] {
  const items = changes
    .slice(0, MAX_SECTIONS)
    .map(({ section, kind }) => `  - ${inlineText(shortened(section, MAX_TITLE))}${KINDS[kind]}`);
  const rest = changes.length - items.length;
  return rest > 0 ? [...items, `  - …and ${count(rest, 'more section')}`] : items;
}

/** Opens an earlier tag with today's configuration and `--run` output. Without that output, every section that includes it would seem new. */
async function projectAt(
  tag: Tag,
  { config, cache, copies }: Project,
  { repository }: TagContext,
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

/** Newest first. A merge says nothing that its commits do not. */
async function commitItems({ repository, tag }: TagContext, previous: Tag | undefined): Promise<string[]> {
  const range = [tag.commit, ...(previous ? [`^${previous.commit}`] : [])];
  // 5716ca5987cbf97d6bb54920bea6adde242d87e6 Mend the lamp (#12)
  const options = ['-z', '--no-merges', '--no-show-signature', '--encoding=UTF-8', '--format=%H %s'];
  return splitRecords(await repository.git(['log', ...options, ...range, '--'])).map((record) => {
    // GitHub adds that number when it squashes a pull request, and readers follow it.
    const [, commit = '', subject = '', pull = ''] = /^(\w+) (.*?)( \(#\d{1,9}\))?$/s.exec(record) ?? [];
    return `- ${inlineText(shortened(subject, MAX_TITLE))}${pull} (${commit.slice(0, 10)})`;
  });
}

/** As many of the items as fit, and the count of the others. */
function list(items: readonly string[], noun: string): string {
  let size = 0;
  const cut = items.findIndex((item) => {
    size += Buffer.byteLength(item) + 1;
    return size > LIST_SIZE;
  });
  return (cut < 0 ? items : [...items.slice(0, cut), `- …and ${count(items.length - cut, noun)}`]).join('\n');
}
