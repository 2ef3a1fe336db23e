import type { Manual } from '../asciidoc/job.js';
import type { Finding } from '../core/finding.js';
import { folderOf, isAsciiDoc, pathBelow } from '../core/paths.js';
import type { Project } from './project.js';

/** A manual's findings, with those dead references made warnings that are likely sound in themselves. */
export async function downgradeUncertainXrefs(
  project: Project,
  manual: Manual,
  findings: readonly Finding[],
): Promise<Finding[]> {
  if (!findings.some(deadName)) return [...findings];
  const books = await booksThatOmit(project, manual);
  const unread = findings.find(
    ({ rule, subject = '' }) => rule === 'include-generated' && isAsciiDoc(subject),
  );
  return findings.map((finding) => {
    const name = deadName(finding);
    if (name === undefined) return finding;
    const doubt = (why: string): Finding => ({
      ...finding,
      severity: 'warning',
      message: `${problemOf(finding)} ${why}`,
    });
    const book = books.find(({ names }) => names.has(name));
    if (book)
      return doubt(
        `It is in ${book.source}, which includes ${book.sibling} but not this file. Include this one too.`,
      );
    // A chapter that is yet to be generated may well hold the target, unless a near name shows it to be a slip.
    return unread && !hasGuess(finding)
      ? doubt(`It may be in ${unread.subject}, which is generated. Generate that, and check again.`)
      : finding;
  });
}

/** The id or title that a reference looks for in its own manual, in vain. */
export function deadName({ rule, subject }: Finding): string | undefined {
  return rule === 'xref-unresolved' && subject?.startsWith('#') ? subject.slice(1) : undefined;
}

export function problemOf({ message }: Finding): string {
  return message.replace(/(?<="\.) .*/s, '');
}

export function hasGuess({ message }: Finding): boolean {
  return message.includes('Did you mean');
}

interface Book {
  readonly source: string;
  /** A chapter whose path differs from the omitted one's only in its numbers. */
  readonly sibling: string;
  readonly names: ReadonlySet<string | undefined>;
}

/** A numbered chapter that nothing includes is taken for a manual. Its book lies in its folder, or above. */
async function booksThatOmit(project: Project, { source: chapter }: Manual): Promise<Book[]> {
  if (project.config.manuals || !/\d/.test(chapter)) return [];
  const shape = (path: string): string => path.replace(/\d+/g, '0');
  const books: Book[] = [];
  for (const manual of await project.manuals()) {
    const { source } = manual;
    if (shape(source) === shape(chapter) || pathBelow(folderOf(source), chapter) === undefined) continue;
    const { value, texts } = await project.analyze(manual);
    const sibling = texts.find((path) => shape(path) === shape(chapter));
    if (sibling === undefined || texts.includes(chapter)) continue;
    books.push({ source, sibling, names: new Set(value?.anchors.flatMap(({ id, title }) => [id, title])) });
  }
  return books;
}
