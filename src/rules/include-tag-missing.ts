import type { IncludableFile } from '../asciidoc/includable-file.js';
import { wholeLine } from '../asciidoc/source-line.js';
import { suggest } from '../core/nearest.js';
import { listOf } from '../core/words.js';
import { findMarkers, type Marker } from '../text/markers.js';
import { readBothSides } from './support/read-lines.js';
import { defineRule } from './support/rule.js';

/** A file with more tags than this does not get them listed in the advice. */
const MAX_LISTED_TAGS = 6;

export const includeTagMissing = defineRule({
  id: 'include-tag-missing',
  level: 'error',
  summary: 'An included file has no such tag.',

  checkInclude({ directive, result }) {
    if (result.kind !== 'included') return [];
    const { file, excerpt } = result;
    return excerpt.missingTags.map((tag) => ({
      place: wholeLine(directive),
      problem: `${file.origin} has no tag "${tag}".`,
      advice: adviseOnTag(tag, file),
      subject: `${file.origin}#${tag}`,
      data: { target: file.origin, tag },
      leavesOutContent: true,
    }));
  },

  createAdvisor:
    ({ change }) =>
    async (finding) => {
      const { target = '', tag = '' } = finding.data ?? {};
      const sides = change && (await readBothSides(change, target));
      const cause = sides && explainLostTag(target, tag, findMarkers(sides.before), findMarkers(sides.after));
      return cause ? { ...finding, advice: cause } : finding;
    },
});

function adviseOnTag(tag: string, file: IncludableFile): string {
  const marker = `tag::${tag}[]`;
  const malformed = file.lines.find(({ text }) => text.includes(marker));
  if (malformed)
    return `Line ${malformed.line} is close, but a marker must be the first on its line, with a space or the line's end after it.`;
  const { names, guess } = file.tags();
  const others = names.length > 0 && names.length <= MAX_LISTED_TAGS ? `, or use ${listOf(names, 'or')}` : '';
  return suggest(guess(tag)) ?? `Put ${marker} and end::${tag}[] around the lines to quote${others}.`;
}

function explainLostTag(
  path: string,
  tag: string,
  before: readonly Marker[],
  after: readonly Marker[],
): string | undefined {
  const old = before.find((marker) => marker.kind === 'tag' && marker.name === tag);
  if (!old) return undefined;
  const known = new Set(before.map((marker) => marker.name));
  const [successor] = after
    .filter((marker) => marker.kind === 'tag' && !known.has(marker.name))
    .sort((a, b) => Math.abs(a.line - old.line) - Math.abs(b.line - old.line));
  return successor
    ? `This change removes it, and adds the tag "${successor.name}" at ${path}:${successor.line}. Quote that, or restore the old name.`
    : `This change removes it from ${path}:${old.line}. Restore its markers, or remove this include.`;
}
