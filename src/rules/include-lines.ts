import { type SourceLine, wholeLine } from '../asciidoc/source-line.js';
import { type FindingDraft, spanOf } from '../core/finding.js';
import { listOf } from '../core/words.js';
import { columnAt } from '../text/lines.js';
import { parseRanges, rangeFault } from '../text/select-lines.js';
import { readBothSides } from './support/read-lines.js';
import { defineRule } from './support/rule.js';

export const includeLines = defineRule({
  id: 'include-lines',
  level: 'error',
  summary: 'A lines= range is empty, reversed or past the end.',

  checkInclude({ directive, attributes: { lines: value }, result }) {
    if (result.kind !== 'included' || value === undefined) return [];
    const { file, excerpt } = result;
    const reason = findFault(value, file.lines.length);
    if (!reason) return findUnquotedList(directive, file.origin);
    return [
      {
        place: wholeLine(directive),
        problem: `The range lines=${value} of ${file.origin} ${reason}.`,
        advice: 'Correct it, or quote a tagged region.',
        subject: `${file.origin}#${value}`,
        data: { target: file.origin },
        leavesOutContent: excerpt.lines.length === 0,
      },
    ];
  },

  createAdvisor:
    ({ change }) =>
    async (finding) => {
      const target = finding.data?.target ?? '';
      const sides = change && (await readBothSides(change, target));
      if (!sides || sides.before.length <= sides.after.length) return finding;
      return {
        ...finding,
        advice: `This change shortens ${target} from ${sides.before.length} lines. Correct the range.`,
      };
    },
});

/** A comma ends an unquoted value, so Asciidoctor takes the ranges after the first for other attributes. */
function findUnquotedList({ path, line, text }: SourceLine, target: string): FindingDraft[] {
  const match = /\blines=([\d.-]+(?:, *\d[\d.-]*)+)(?=[,\]])/.exec(text);
  if (!match) return [];
  const [written, list = ''] = match;
  const [first, ...dropped] = list.split(/, */);
  const to = `lines="${[first, ...dropped].join(',')}"`;
  const column = columnAt(text, match.index);
  return [
    {
      place: spanOf({ path, line, column }, written),
      problem: `Only lines=${first} is included, since a comma ends a value that is not in quotes. Readers do not get ${listOf(dropped)}.`,
      advice: `Write ${to}.`,
      severity: 'warning',
      subject: `${target}#${list}`,
      fix: { kind: 'replace', line, column, from: written, to },
    },
  ];
}

function findFault(value: string, length: number): string | undefined {
  if (value.trim() === '') return 'is empty';
  if (/[^\d\s.,;-]/.test(value)) return 'is not a list of line numbers';
  return parseRanges(value)
    .map((range) => rangeFault(range, length))
    .find(Boolean);
}
