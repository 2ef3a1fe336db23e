import type { Manual } from '../asciidoc/job.js';
import { CONFIG_PATH } from './load-config.js';
import type { Project } from './project.js';
import { areReadsUnchanged } from './reads.js';

/** Whether two projects have the same configuration file, `.editorconfig`, `.gitattributes` and `.gitignore`. */
export function isSameSetup(a: Project, b: Project): boolean {
  return (
    a.settings === b.settings &&
    a.snapshot.entries.get(CONFIG_PATH)?.id === b.snapshot.entries.get(CONFIG_PATH)?.id
  );
}

/** Whether a manual's proof, or its rendering in a format, reads anything that was different before. */
export async function isAffected(
  project: Project,
  before: Project,
  manual: Manual,
  format?: string,
): Promise<boolean> {
  if (!isSameSetup(project, before)) return true;
  const reads = await project.readsOf(manual, format);
  return !(await areReadsUnchanged(
    reads.filter(([look]) => format || look !== 'changedAt'),
    before.files,
  ));
}
