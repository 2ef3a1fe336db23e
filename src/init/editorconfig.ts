import { check } from '../check/check.js';
import { count } from '../core/words.js';
import { openProject, type Project } from '../project/project.js';
import type { Suggestion } from './scan-files.js';
import { commented } from './yaml.js';

/** Where the code does not keep to its own `.editorconfig`, Galley is not the tool to insist on it. */
export async function suggestEditorConfigScope(project: Project): Promise<Suggestion> {
  const none = { found: [], yaml: [] };
  if (![...project.snapshot.entries.keys()].some((path) => path.endsWith('.editorconfig'))) return none;
  const narrow = await openProject(
    project.snapshot,
    { ...project.config, editorconfig: 'documentation' },
    project,
  );
  const outside = (await check(project)).findings.length - (await check(narrow)).findings.length;
  if (outside <= 0) return none;
  return {
    found: [`${count(outside, 'place')} outside the documentation where .editorconfig is not followed`],
    yaml: [
      ...commented([
        'Some code does not follow .editorconfig. Write "all" to have every file checked against it.',
      ]),
      'editorconfig: documentation',
    ],
  };
}
