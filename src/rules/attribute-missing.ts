import type { ConvertedManual } from '../asciidoc/events.js';
import type { ConversionRecorder } from '../asciidoc/inspect/conversion-recorder.js';
import { type ManualLine, type Occurrence, occurrences } from '../asciidoc/inspect/lines.js';
import { wholeLine } from '../asciidoc/source-line.js';
import { once } from '../core/collections.js';
import type { FindingDraft } from '../core/finding.js';
import { guesserAmong, isTypoOf, suggest } from '../core/nearest.js';
import { MISSING_ATTRIBUTE } from './support/logged.js';
import { defineRule } from './support/rule.js';

/** A span in backticks is matched too, so that the references inside it are passed over. */
const REFERENCE = /``.+?``|(?<![\p{L}\p{N}"'])`\S(?:.*?\S)??`|\{([\p{L}\p{N}_][\p{L}\p{N}_-]*)\}/gu;
/** A shell variable is meant as it is written, and a target that leads nowhere has a finding of its own. */
const SHELL_VARIABLE_OR_TARGET = /(?:\$|(?:include|image|xref):[^\s[]*)$/;
const BARE_WORD = /(?<!\{)\b\w+/g;
/** In converted code, braces mean sets, grammars or templates. */
const CODE_ELEMENT = /<(pre|code|script|style|screen|programlisting|literal)\b[^>]*>.*?<\/\1>/gs;

export const attributeMissing = defineRule({
  id: 'attribute-missing',
  level: 'warning',
  summary: 'Readers see the name of an undefined attribute.',

  checkManual: (manual) => [...findEmptyDates(manual), ...findUndefinedReferences(manual)],
});

function findEmptyDates({ unknownDates, isCommitted }: ConvertedManual): FindingDraft[] {
  const reason = isCommitted
    ? 'a committed manual cannot hold the date of its own commit'
    : 'dates come from git';
  return unknownDates.map(({ attribute, line }) => ({
    place: wholeLine(line),
    problem: `{${attribute}} is empty, since ${reason}.`,
    advice: 'Write the date out, or set the attribute.',
    subject: attribute,
  }));
}

/** References that readers see as they were written. */
function findUndefinedReferences({
  recorder,
  lines,
  output,
  build,
  hasUnknownText,
}: ConvertedManual): FindingDraft[] {
  const skipped = new Set(recorder.messages.flatMap(({ text }) => MISSING_ATTRIBUTE.exec(text)?.[1] ?? []));
  // Text that Galley could not see may define any of them.
  if (skipped.size === 0 || hasUnknownText) return [];
  const shown = new Set(output.replace(CODE_ELEMENT, '').match(/(?<=\{)[\p{L}\p{N}_-]+(?=\})/gu));
  const definitions = findDefinitions(lines);
  const guess = guesserAmong([...Object.keys(recorder.document.attributes), ...definitions.keys()]);

  const inCode = findReferencesInCode(recorder, lines);
  const wordsInCode = once(
    () => new Set(lines.flatMap(({ kind, text }) => (kind === 'code' && text.match(BARE_WORD)) || [])),
  );
  return [...occurrences(lines, REFERENCE), ...inCode].flatMap((occurrence): FindingDraft | [] => {
    const { match, place, position } = occurrence;
    const [, name] = match;
    const attribute = name?.toLowerCase() ?? '';
    if (!name || !skipped.has(attribute) || /^\d+$/.test(name)) return [];
    if (SHELL_VARIABLE_OR_TARGET.test(match.input.slice(Math.max(0, match.index - 200), match.index)))
      return [];
    const { from = Infinity, to = Infinity } = definitions.get(attribute) ?? {};
    if (position > from && position < to) return [];
    const suggestion = definitions.has(attribute) ? undefined : guess(attribute);
    const isFromBuild =
      build?.unknownAttributes.includes(attribute) ||
      (build?.mayHaveMore && !definitions.has(attribute) && !isTypoOf(attribute, suggestion ?? ''));
    const isMeant = inCode.has(occurrence)
      ? suggestion !== undefined || !isPlaceholder(name, wordsInCode())
      : shown.has(name);
    if (!isMeant) return [];
    if (isFromBuild) return { ...describeUnknownAttribute(name), place };
    return {
      place,
      problem: `The attribute "${name}" is not defined here, so readers see {${name}}.`,
      advice: definitions.has(attribute)
        ? 'Set it above this line.'
        : (suggest(suggestion) ?? `Define it, or write \\{${name}} to keep the braces.`),
      subject: attribute,
      data: { attribute, suggestion },
    };
  });
}

/** A listing that substitutes attributes also holds braces that are meant as they are, as in `/users/{userId}`. */
function isPlaceholder(name: string, wordsInCode: ReadonlySet<string>): boolean {
  return !/version|-/i.test(name) && (name.length < 5 || /\p{Lu}/u.test(name) || wordsInCode.has(name));
}

function describeUnknownAttribute(name: string): FindingDraft {
  const attribute = name.toLowerCase();
  return {
    problem: `Galley found no value for the attribute "${name}", which the project's own build may set.`,
    advice: `To give it one, add "attributes: { ${name}: VALUE }" to the configuration.`,
    severity: 'notice',
    subject: attribute,
    oncePer: attribute,
    data: { attribute },
  };
}

/** The references in the listings that ask for attributes to be substituted, as `subs=+attributes` does. */
function findReferencesInCode(
  { verbatim }: ConversionRecorder,
  lines: readonly ManualLine[],
): Set<Occurrence> {
  const substituted = verbatim.filter(
    (block) => block.contentModel === 'verbatim' && block.subs?.includes('attributes'),
  );
  const texts = new Set(substituted.flatMap((block) => block.lines.map((line: string) => line.trim())));
  if (texts.size === 0) return new Set();
  return new Set(
    occurrences(lines, /\{([\p{L}\p{N}_][\p{L}\p{N}_-]*)\}/gu, 'code').filter(({ match }) =>
      texts.has(match.input.trim()),
    ),
  );
}

/** For each attribute that the text sets: the position where it first does, and where it last leaves it unset. */
function findDefinitions(lines: readonly ManualLine[]): Map<string, { from: number; to?: number }> {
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
