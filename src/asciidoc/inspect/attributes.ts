import { createFinding, type Finding } from '../../core/finding.js';
import { didYouMean, guesserAmong } from '../../core/nearest.js';
import type { ConversionRecorder } from './conversion-recorder.js';
import { type ManualLine, occurrences } from './lines.js';
import { withoutCode } from './markup.js';

export const MISSING_ATTRIBUTE = /^skipping reference to missing attribute: (.*)/;

/** A span in backticks is matched too, so that the references inside it are passed over. */
const REFERENCE = /``.+?``|(?<![\p{L}\p{N}"'])`\S(?:.*?\S)??`|\{([\p{L}\p{N}_][\p{L}\p{N}_-]*)\}/gu;

/** References that readers see as they were written. Inside code they are sets, grammars or templates. */
export function missingAttributes(
  recorder: ConversionRecorder,
  lines: readonly ManualLine[],
  output: string,
): Finding[] {
  const skipped = new Set(recorder.messages.flatMap(({ text }) => MISSING_ATTRIBUTE.exec(text)?.[1] ?? []));
  if (skipped.size === 0) return [];
  const shown = new Set(withoutCode(output).match(/(?<=\{)[\p{L}\p{N}_-]+(?=\})/gu));
  const definedAt = firstDefinitions(lines);
  const guess = guesserAmong([...Object.keys(recorder.document.attributes), ...definedAt.keys()]);

  return occurrences(lines, REFERENCE).flatMap(({ match, place, position }) => {
    const [, name] = match;
    // A shell variable is meant as it stands, and a target that leads nowhere has a finding of its own.
    if (
      /(?:\$|(?:include|image):[^\s[]*)$/.test(match.input.slice(Math.max(0, match.index - 200), match.index))
    )
      return [];
    const key = name?.toLowerCase() ?? '';
    if (!name || !skipped.has(key) || !shown.has(name) || /^\d+$/.test(name)) return [];
    const { from = Infinity, to = Infinity } = definedAt.get(key) ?? {};
    if (position > from && position < to) return [];
    const advice = definedAt.has(key)
      ? ' Set it above this line.'
      : didYouMean(key, guess) || ` Define it, or write \\{${name}} to keep the braces.`;
    const message = `The attribute "${name}" is not defined here, so readers see {${name}}.${advice}`;
    return createFinding('attribute-missing', place, message, { subject: key });
  });
}

/** For each attribute that the text sets: the position where it first does, and where it last leaves it unset. */
function firstDefinitions(lines: readonly ManualLine[]): Map<string, { from: number; to?: number }> {
  const spans = new Map<string, { from: number; to?: number }>();
  for (const { match, position } of occurrences(lines, /^:(!?)([\p{L}\p{N}_-]+)(!?):/gu)) {
    const name = match[2]?.toLowerCase() ?? '';
    const isUnset = Boolean(match[1] || match[3]);
    spans.set(name, {
      from: spans.get(name)?.from ?? (isUnset ? 0 : position),
      to: isUnset ? position : undefined,
    });
  }
  return spans;
}
