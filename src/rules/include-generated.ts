import { posix } from 'node:path';
import { wholeLine } from '../asciidoc/source-line.js';
import { joinSentences } from '../core/finding.js';
import { describeAbsentFile, explainUnrecordedTranscripts, isExpectedLater } from './support/absent-file.js';
import { defineRule } from './support/rule.js';

export const includeGenerated = defineRule({
  id: 'include-generated',
  level: 'notice',
  summary: 'An included file is absent, and git ignores it.',

  checkInclude({ directive, target, result }) {
    if (result.kind !== 'absent' || !isExpectedLater(result.absence)) return [];
    const draft = describeAbsentFile('included file', target, result.absence);
    const attribute = /::\{([\w-]+)\}/.exec(directive.text)?.[1];
    const forFolder = attribute !== undefined &&
      result.absence?.kind === 'generated' && {
        problem: `The files below {${attribute}} are generated, so Galley cannot check them. The first is ${result.absence.path}.`,
        oncePer: attribute.toLowerCase(),
      };
    return [{ ...draft, ...forFolder, place: wholeLine(directive), leavesOutContent: true }];
  },

  checkAbsentMedia: ({ noun, place, target, absence }) =>
    isExpectedLater(absence) ? [{ ...describeAbsentFile(noun, target, absence), place }] : [],

  refine: (findings, context) => explainUnrecordedTranscripts('include-generated', findings, context),

  createAdvisor:
    ({ project, change }) =>
    (finding) => {
      const name = posix.basename(finding.data?.target ?? '');
      const copy = [...project.copies.byPath.keys()].find((path) => posix.basename(path) === name);
      if (!copy) return finding;
      const suggestion = `Did you mean ${copy}, which Galley does derive?`;
      return { ...finding, advice: change ? suggestion : joinSentences(finding.advice, suggestion) };
    },
});
