import type { Absence } from '../asciidoc/files.js';
import { wholeLine } from '../asciidoc/source-line.js';
import type { FindingDraft, Wording } from '../core/finding.js';
import { findOtherFiles } from './support/other-files.js';
import { defineRule } from './support/rule.js';

export const referenceUnknown = defineRule({
  id: 'reference-unknown',
  level: 'notice',
  summary: "Only the project's own build can tell where a reference leads.",

  checkInclude({ directive, result }) {
    const cause = result.kind === 'absent' ? result.absence?.cause : undefined;
    return cause ? [{ ...describeCause(cause), place: wholeLine(directive), leavesOutContent: true }] : [];
  },

  checkAbsentMedia: ({ place, absence }) =>
    absence?.cause ? [{ ...describeCause(absence.cause), place }] : [],

  async checkProject({ project, manuals }) {
    const drafts: FindingDraft[] = [];
    for (const manual of manuals) {
      for (const { xref, resolution } of await findOtherFiles(project, manual)) {
        const cause = resolution.kind === 'absent' ? resolution.absence?.cause : undefined;
        if (cause) drafts.push({ ...describeCause(cause), place: xref.place });
      }
    }
    return drafts;
  },
});

function describeCause(cause: NonNullable<Absence['cause']>): FindingDraft {
  const key = `${cause.kind} ${cause.name.toLowerCase()}`;
  const attribute = cause.kind === 'attribute' ? cause.name : undefined;
  return { ...wordCause(cause), subject: key, oncePer: key, data: { attribute } };
}

function wordCause({ kind, name }: NonNullable<Absence['cause']>): Wording {
  switch (kind) {
    case 'attribute':
      return {
        problem: `Galley found no value for the attribute "${name}", so it cannot follow the references that use it.`,
        advice: `Add "attributes: { ${name}: VALUE }" to the configuration.`,
      };
    case 'component':
      return {
        problem: `The Antora component "${name}" is not in this repository, so references to it are not checked.`,
      };
    case 'version':
      return {
        problem: `The version "${name}" of this Antora component is not in this branch, so references to it are not checked.`,
      };
    case 'collector':
      return {
        problem: `A collector adds files to the Antora component "${name}", so references to files that are not in this repository are not checked.`,
      };
    case 'extension':
      return {
        problem: `Only an extension can find an include that starts with "${name}", so Galley does not check those.`,
      };
  }
}
