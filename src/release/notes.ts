import { ConfigError } from '../core/errors.js';
import { inlineCode, inlineText } from '../core/markdown.js';
import { shortened } from '../core/printable.js';
import { count } from '../core/words.js';
import type { Repository } from '../git/repository.js';
import type { Project } from '../project/project.js';
import { readChangelogNotes } from './changelog/notes.js';
import { listCommits, splitPullNumber } from './commits.js';
import { findManualChanges, listChangedSections, openEarlierRelease } from './manual-changes.js';
import type { Tag } from './tags.js';

/** GitHub takes 125,000 characters. Each of the two lists gets this many bytes. */
const LIST_SIZE = 55_000;
const MAX_TITLE = 200;

/** The notes of a release, in Markdown: its section of the changelog, or else a list of what changed. */
export async function writeNotes(
  project: Project,
  repository: Repository,
  tag: Pick<Tag, 'name' | 'commit'>,
  previous: Tag | undefined,
): Promise<string> {
  const section = await readChangelogNotes(project, tag.name);
  if (section)
    return fitLines(
      section.split('\n'),
      2 * LIST_SIZE,
      (rest) => `\n…and ${count(rest - 1, 'more line')} in the changelog.\n`,
    );

  const manuals = previous ? await listManuals(project, repository, previous) : [];
  const commits = await listSubjects(repository, tag.commit, previous);
  const blocks = [
    ...(manuals.length > 0 ? ['## Changes in the manuals', fitList(manuals, 'more manual')] : []),
    previous ? `## Commits since ${inlineCode(previous.name)}` : '## Commits',
    commits.length > 0 ? fitList(commits, 'earlier commit') : 'None.',
  ];
  return `${blocks.join('\n\n')}\n`;
}

async function listManuals(project: Project, repository: Repository, previous: Tag): Promise<string[]> {
  let base: Project;
  try {
    base = await openEarlierRelease(project, repository, previous);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return [`- They cannot be compared with ${inlineCode(previous.name)}: ${inlineText(error.message)}`];
  }
  return (await findManualChanges(project, base)).map((manual) =>
    [`- ${inlineCode(manual.source)}${manual.label}`, ...listChangedSections(manual, inlineText)].join(
      '\n  - ',
    ),
  );
}

/** Newest first. A merge says nothing that its commits do not. */
async function listSubjects(
  repository: Repository,
  commit: string,
  previous: Tag | undefined,
): Promise<string[]> {
  const commits = await listCommits(repository, { commit, since: previous ? [previous.commit] : [] });
  return commits
    .filter(({ isMerge }) => !isMerge)
    .map(({ id, subject }) => {
      const { text, pull } = splitPullNumber(subject);
      return `- ${inlineText(shortened(text, MAX_TITLE))}${pull ? ` (${pull})` : ''} (${id.slice(0, 10)})`;
    });
}

function fitList(items: readonly string[], noun: string): string {
  return fitLines(items, LIST_SIZE, (rest) => `- …and ${count(rest, noun)}`);
}

/** As many of the lines as fit, and a line that counts the others. */
function fitLines(lines: readonly string[], maxSize: number, describeRest: (rest: number) => string): string {
  let size = 0;
  const cut = lines.findIndex((line) => {
    size += Buffer.byteLength(line) + 1;
    return size > maxSize;
  });
  return (cut < 0 ? lines : [...lines.slice(0, cut), describeRest(lines.length - cut)]).join('\n');
}
