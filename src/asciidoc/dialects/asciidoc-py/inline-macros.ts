// The ids and inline macros that AsciiDoc.py allows and Asciidoctor does not.

/** Text in which macros mean nothing. */
const PASSTHROUGH =
  /\+\+\+.*?\+\+\+|\$\$.*?\$\$|pass:\S*?\[.*?(?<!\\)\]|(?<![`\w])`[^`\s](?:[^`]*[^`\s])?`(?![`\w])/;
const ID = '[\\p{L}\\p{N}_:][\\p{L}\\p{N}_:.-]*';
const MACRO = new RegExp(
  [
    PASSTHROUGH.source,
    `(?<!\\\\)\\[\\[\\[(?<entry>${ID})\\]\\]\\]`,
    `(?<![\\\\[])(?<start>\\[\\[|anchor:)(?<anchor>${ID})(?=\\]\\]|,|\\[)`,
    `(?<!\\\\)(?<xref><<|xref:)(?<target>${ID})(?<end>>>|,|\\[\\]?)`,
    `(?<![\\\\\\p{L}])callto:(?<callee>[^\\s[]+)\\[(?<empty>\\])?`,
    `footnoteref:\\["(?<note>${ID})"`,
  ].join('|'),
  'gu',
);

/** Neither Asciidoctor nor XML lets an id start with a digit. */
export function validId(id: string): string {
  return /^\p{N}/u.test(id) ? `ref-${id}` : id;
}

/**
 * Rewrites the anchors, cross-references and links of a line of prose, and adds the ids that it refers to to `targets`.
 * `isEntry` says that the line starts an item of a bibliography, the only place where Asciidoctor knows `[[[id]]]`.
 */
export function translateInlineMacros(text: string, targets: Set<string>, isEntry = false): string {
  if (!/\[\[|<<|anchor:|xref:|callto:|footnoteref:/.test(text)) return text;
  return text.replace(MACRO, (match, ...rest: unknown[]) => {
    const { entry, start, anchor, xref, target, end, callee, empty, note } = rest.at(-1) as Record<
      string,
      string | undefined
    >;
    const offset = rest.at(-3) as number;
    if (entry !== undefined) {
      const id = validId(entry);
      if (isEntry && /^\s*[-*]+ +$/.test(text.slice(0, offset)))
        return id === entry ? match : `[[[${id},${entry}]]]`;
      const label = `{startsb}${entry}{endsb}`;
      return `[[${id},&#91;${entry}&#93;]]${label}`;
    }
    if (callee !== undefined) return `link:callto:${callee}[${empty ? `${callee}]` : ''}`;
    if (note !== undefined) return `footnoteref:[${note}`;
    if (anchor !== undefined) return start + validId(anchor);
    if (target === undefined) return match;
    targets.add(target);
    return xref + validId(target) + end;
  });
}

/** The id that AsciiDoc.py makes from a converted title. Asciidoctor drops punctuation where this has `_`. */
export function generatedId(title: string, prefix: string): string {
  const words = title.replace(/<[^>]*>/g, '').match(/[\p{L}\p{N}_]+/gu) ?? [];
  return (
    prefix +
    words
      .join('_')
      .replace(/^_+|_+$/g, '')
      .toLowerCase()
  );
}
