import type { Inline } from '@asciidoctor/core';

// Asciidoctor.js converts titles, list items and table cells before paragraphs. Its own footnote numbers
// therefore repeat, and a list cannot name a note of an earlier paragraph. So each mark is only tagged while
// converting, and the notes are numbered afterwards, in reading order.

export interface Footnote {
  readonly name: string | null;
  /** Undefined for a mark that only names another note. */
  readonly text: string | undefined;
}

export interface HtmlWithNotes {
  readonly html: string;
  /** The notes that are first marked in `html`. */
  readonly notes: string;
}

const MARK = /<sup data-note="(\d+)"[^>]*>(.*?)<\/sup>/g;

/** Asciidoctor's mark keeps its text, from which a section's id may be made. */
export function recordFootnote(footnotes: Footnote[], node: Inline, mark: string, text: string): string {
  const isReference = node.type === 'xref';
  const key = footnotes.push(isReference ? { name: node.target, text: undefined } : { name: node.id, text });
  return mark.replace('<sup', `<sup data-note="${key - 1}"`);
}

export function removeFootnoteMarks(html: string): string {
  return html.replace(MARK, '');
}

export function numberFootnotes(footnotes: readonly Footnote[], pieces: readonly string[]): HtmlWithNotes[] {
  if (footnotes.length === 0) return pieces.map((html) => ({ html, notes: '' }));
  const named = new Map(footnotes.filter(({ name, text }) => name && text).map((note) => [note.name, note]));
  const numbers = new Map<Footnote, number>();
  const noteOf = (key: string): Footnote | undefined => {
    const mark = footnotes[Number(key)];
    return mark?.name ? named.get(mark.name) : mark;
  };
  // A title is repeated, without its links, in the contents and in cross-references.
  const isCopy = (key: string, shown: string): boolean =>
    footnotes[Number(key)]?.text !== undefined && !shown.includes('<a');

  const linked = pieces.map((piece) => {
    let notes = '';
    const html = piece.replace(MARK, (mark, key: string, shown: string) => {
      const note = noteOf(key);
      if (!note || isCopy(key, shown)) return mark;
      const known = numbers.get(note);
      if (known) return `<sup class="footnoteref">[${linkTo(known, '')}]</sup>`;
      const number = numbers.size + 1;
      numbers.set(note, number);
      notes += `<div class="footnote" id="_footnotedef_${number}">
<a href="#_footnoteref_${number}">${number}</a>. ${note.text}\n</div>\n`;
      const id = note.name ? ` id="_footnote_${note.name}"` : '';
      return `<sup class="footnote"${id}>[${linkTo(number, `id="_footnoteref_${number}" `)}]</sup>`;
    });
    return { html, notes };
  });

  const copied = (mark: string, key: string): string => {
    const note = noteOf(key);
    const number = note && numbers.get(note);
    return number ? `<sup class="footnote">[${number}]</sup>` : mark.replace(/ data-note="\d+"/, '');
  };
  return linked.map(({ html, notes }) => ({
    html: html.replace(MARK, copied),
    notes: notes.replace(MARK, copied),
  }));
}

function linkTo(number: number, id: string): string {
  return `<a ${id}class="footnote" href="#_footnotedef_${number}" title="View footnote.">${number}</a>`;
}

export function footnoteList(notes: string, attributes = 'id="footnotes"'): string {
  return notes && `<div ${attributes}>\n<hr>\n${notes}</div>\n`;
}
