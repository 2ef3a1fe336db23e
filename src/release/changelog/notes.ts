import type { Project } from '../../project/project.js';
import { type Changelog, findSection, LINK_DEFINITION, type Section } from './parse.js';
import { readChangelog } from './plan.js';

/** The text of a release's section in the changelog, as Markdown. Undefined if there is none, or it is empty. */
export async function readChangelogNotes(project: Project, tag: string): Promise<string | undefined> {
  const changelog = await readChangelog(project);
  const section = changelog && findSection(changelog, tag);
  if (!changelog || !section) return undefined;
  const notes =
    changelog.syntax === 'markdown'
      ? copySection(changelog, section)
      : await convertSection(project, changelog, tag);
  return notes?.trim() ? `${notes.replace(/^\s*\n/, '').trimEnd()}\n` : undefined;
}

/** The link definitions that a section uses are usually at the end of the file. */
function copySection({ lines, isProse }: Changelog, { heading, end }: Section): string {
  const text = lines.slice(heading.bodyStart, end).join('\n');
  const searched = text.toLowerCase();
  const definitions = lines.filter((line, index) => {
    const label =
      isProse[index] && (index < heading.bodyStart || index >= end) && LINK_DEFINITION.exec(line)?.[1];
    return label && searched.includes(`[${label.toLowerCase()}]`);
  });
  return [text, '', ...definitions].join('\n');
}

/** Asciidoctor reads the whole file, so the section's attribute references and includes work as in a manual. */
async function convertSection(
  project: Project,
  { path }: Changelog,
  tag: string,
): Promise<string | undefined> {
  const own =
    (await project.manuals()).find(({ source }) => source === path) ?? (await project.manualAt(path));
  const plain = { sectnums: null, sectanchors: null, sectlinks: null, icons: null, toc: null };
  const { value } = await project.render({ ...own, attributes: { ...own.attributes, ...plain } }, 'html');
  const page = value?.files[0]?.bytes.toString();
  return page && (await import('./html-to-markdown.js')).convertReleaseSection(page, tag);
}
