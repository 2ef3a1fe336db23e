import { parseConfig } from '../project/parse-config.js';
import { openProject, type Project } from '../project/project.js';
import { suggestAlan } from './alan.js';
import { suggestAttributes } from './attributes.js';
import { suggestCopies } from './copies.js';
import { suggestEditorConfigScope } from './editorconfig.js';
import { suggestEncodings } from './encodings.js';
import { suggestManuals } from './manuals.js';
import { type Suggestion, scanFiles } from './scan-files.js';
import { suggestRelease } from './tags.js';

export interface FirstConfiguration {
  readonly text: string;
  /** What was found in the repository, as phrases. */
  readonly found: readonly string[];
  /** The repository under that configuration. */
  readonly project: Project;
}

/** A configuration that fits a project that has none. `name` is its file, and `header` its first lines. */
export async function suggestConfiguration(
  project: Project,
  name: string,
  header: readonly string[],
): Promise<FirstConfiguration> {
  const files = await scanFiles(project);
  const mirrors = await suggestCopies(project, files, 'mirrors');
  const stripped = await suggestCopies(project, files, 'stripped');
  const copyFolders = [...mirrors.folders, ...stripped.folders];
  const suggestions: Suggestion[] = [
    await suggestAlan(project, files, copyFolders),
    suggestEncodings(files),
    mirrors,
    stripped,
    await suggestManuals(project),
    await suggestAttributes(project),
    await suggestRelease(project.snapshot.repository, { project, files, copyFolders }),
  ];
  const toText = (): string =>
    `${[header, ...suggestions.map(({ yaml }) => yaml)].flatMap((lines) => lines.join('\n') || []).join('\n\n')}\n`;
  const open = (): Promise<Project> => openProject(project.snapshot, parseConfig(toText(), name), project);
  suggestions.push(await suggestEditorConfigScope(await open()));
  return { text: toText(), found: suggestions.flatMap(({ found }) => found), project: await open() };
}
