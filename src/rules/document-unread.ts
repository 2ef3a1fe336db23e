import type { FindingDraft } from '../core/finding.js';
import { count } from '../core/words.js';
import { defineRule } from './support/rule.js';

/** The step that finds the manuals reports this rule's findings, since it decides what to leave out. */
export const documentUnread = defineRule({
  id: 'document-unread',
  level: 'notice',
  summary: 'An AsciiDoc file looks as if nothing publishes it, so it is not checked.',
});

/** One notice for all the files below a folder that are left out for one reason. `kind` is "a template" or the like. */
export function describeUnreadDocuments(
  paths: readonly string[],
  folder: string,
  kind: string,
): FindingDraft {
  const others =
    paths.length > 1
      ? `, and neither ${paths.length > 2 ? 'are' : 'is'} ${count(paths.length - 1, 'similar file')} in ${folder || 'this repository'}`
      : '';
  return {
    place: { path: paths[0] },
    problem: `This file looks like ${kind}, so it is not checked${others}.`,
    advice: 'To have a file checked, list it under "manuals" in the configuration.',
    subject: `${kind} in ${folder}`,
    oncePer: `${kind} in ${folder}`,
  };
}
