import type { Project } from '../derived/project.js';
import { splitRecords } from '../git/run.js';
import { inlineCode, inlineText } from '../text/markdown.js';
import { shortened } from '../text/printable.js';
import { count } from '../text/words.js';
import type { Tag, Tagged } from './tags.js';

/** GitHub takes 125,000 characters. Each of the two lists gets this many bytes. */
const LIST_SIZE = 55_000;
const MAX_SUBJECT = 200;

/** The notes of a release, in Markdown. */
export async function writeNotes(
  _project: Project,
  tagged: Tagged,
  previous: Tag | undefined,
): Promise<string> {
  const heading = previous ? `Commits since ${inlineCode(previous.name)}` : 'Commits';
  const commits = await commitItems(tagged, previous);
  return `## ${heading}\n\n${commits.length > 0 ? list(commits, 'earlier commit') : 'None.'}\n`;
}

/** Newest first. A merge says nothing that its commits do not. */
async function commitItems({ repository, tag }: Tagged, previous: Tag | undefined): Promise<string[]> {
  const range = [tag.commit, ...(previous ? [`^${previous.commit}`] : [])];
  // 5716ca5987cbf97d6bb54920bea6adde242d87e6 Mend the lamp (#12)
  const options = ['-z', '--no-merges', '--no-show-signature', '--encoding=UTF-8', '--format=%H %s'];
  return splitRecords(await repository.git(['log', ...options, ...range, '--'])).map((record) => {
    // GitHub adds that number when it squashes a pull request, and readers follow it.
    const [, commit = '', subject = '', pull = ''] = /^(\w+) (.*?)( \(#\d+\))?$/s.exec(record) ?? [];
    return `- ${inlineText(shortened(subject, MAX_SUBJECT))}${pull} (${commit.slice(0, 10)})`;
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
