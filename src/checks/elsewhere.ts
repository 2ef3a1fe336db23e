import type { Project } from '../derived/project.js';
import type { Manual } from '../manuals/job.js';
import type { Finding } from '../text/finding.js';
import { folderOf, relativePath } from '../text/paths.js';

/** Where a manual's dead reference would be alive in another manual, the advice names that one. */
export async function withOtherManuals(
  project: Project,
  manual: Manual,
  findings: readonly Finding[],
): Promise<Finding[]> {
  const better: Finding[] = [];
  for (const one of findings) {
    const name =
      one.rule === 'xref-unresolved' && one.subject?.startsWith('#') ? one.subject.slice(1) : undefined;
    better.push(name === undefined ? one : await withHolder(project, manual, one, name));
  }
  return better;
}

async function withHolder(project: Project, manual: Manual, one: Finding, name: string): Promise<Finding> {
  const problem = one.message.replace(/(?<="\.) .*/s, '');
  const shape = (path: string): string => path.replace(/\d+/g, '0');
  let best = one;
  for (const other of (await project.manuals()).filter(({ source }) => source !== manual.source)) {
    const { value, texts } = await project.proof(other);
    const anchor = value?.anchors.find(({ id, title }) => id === name || title === name);
    if (!anchor) continue;
    // A chapter that nothing includes is taken for a manual. Its references are sound, and its absence is the news.
    const sibling = texts.find((path) => path !== other.source && shape(path) === shape(manual.source));
    if (sibling && !project.config.manuals) {
      const message = `${problem} It is in ${other.source}, which includes ${sibling} but not this file. Include this one too.`;
      return { ...one, severity: 'warning', message };
    }
    const target = `${relativePath(folderOf(manual.source), other.source)}#${anchor.id}`;
    if (best === one && !one.message.includes('Did you mean'))
      best = { ...one, message: `${problem} It is in another manual: refer to ${target}.` };
  }
  return best;
}
