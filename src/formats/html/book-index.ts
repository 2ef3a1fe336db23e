import type { Document } from '@asciidoctor/core';
import { escapeText } from 'entities/escape';
import { getOrCreate, groupBy } from '../../core/collections.js';
import { indexOrder } from '../index-order.js';
import { type AnchoredTerm, INDEX_SLOT, type IndexTerm, TERM_MARK } from './index-terms.js';
import { languageOf } from './language.js';
import { titleText } from './titles.js';

interface Entry {
  readonly html: string;
  readonly text: string;
  /** For each heading under which the term occurs, the link to its first occurrence there. */
  readonly links: Map<number, string>;
  readonly see: Set<string>;
  readonly seeAlso: Set<string>;
  readonly below: Map<string, Entry>;
}

const HEADING_OR_TERM = new RegExp(`<h[1-6]\\b[^>]*>(?=(.*?)</h[1-6]>)|${TERM_MARK.source}`, 'g');

/** Turns the marks of terms into anchors, and writes the entries into the `[index]` section. */
export function fillIndex(
  document: Document,
  terms: readonly IndexTerm[],
  pieces: string[],
): { pieces: string[]; terms: AnchoredTerm[] } {
  const root = newEntry('');
  const seen = new Map<IndexTerm, AnchoredTerm>();
  let heading = { number: 0, title: titleText(document.getAttribute('untitled-label', '')) };
  const anchored = pieces.map((piece) =>
    piece.replace(HEADING_OR_TERM, (match, title: string | undefined, key: string) => {
      if (title !== undefined) {
        heading = { number: heading.number + 1, title: titleText(title) };
        return match;
      }
      const term = terms[Number(key)];
      if (!term || seen.has(term)) return '';
      const id = `_indexterm_${seen.size + 1}`;
      seen.set(term, { ...term, id });
      const entry = term.levels.reduce(entryBelow, root);
      for (const other of term.seeAlso) entry.seeAlso.add(other);
      if (term.see) entry.see.add(term.see);
      else
        getOrCreate(entry.links, heading.number, () => `<a href="#${id}">${escapeText(heading.title)}</a>`);
      return `<span id="${id}"></span>`;
    }),
  );
  let entries = indexHtml(document, root);
  const filled = anchored.map((piece) =>
    piece.replaceAll(INDEX_SLOT, () => {
      const first = entries;
      // A second index would repeat the ids of the first.
      entries = '';
      return first;
    }),
  );
  return { pieces: filled, terms: [...seen.values()] };
}

function newEntry(html: string): Entry {
  const text = titleText(html);
  return { html, text, links: new Map(), see: new Set(), seeAlso: new Set(), below: new Map() };
}

function entryBelow(parent: Entry, html: string): Entry {
  return getOrCreate(parent.below, titleText(html), () => newEntry(html));
}

function indexHtml(document: Document, root: Entry): string {
  const order = indexOrder(languageOf(document));
  const sorted = (parent: Entry): Entry[] =>
    [...parent.below.values()].sort((a, b) => order.compare(a.text, b.text));
  const ids = new Map(sorted(root).map((entry, number) => [entry, `_indexentry_${number + 1}`]));

  const seeLinks = (label: string, others: ReadonlySet<string>): string[] =>
    [...others].map((other) => {
      const target = root.below.get(titleText(other));
      return `<em>${label}</em> ${target ? `<a href="#${ids.get(target)}">${other}</a>` : other}`;
    });
  const list = (entries: readonly Entry[]): string => `<ul>\n${entries.map(item).join('')}</ul>\n`;
  const item = (entry: Entry): string => {
    const places = [
      ...entry.links.values(),
      ...seeLinks(document.getAttribute('index-see-label', 'see'), entry.see),
      ...seeLinks(document.getAttribute('index-see-also-label', 'see also'), entry.seeAlso),
    ].join('; ');
    const id = ids.has(entry) ? ` id="${ids.get(entry)}"` : '';
    const below = entry.below.size > 0 ? `\n${list(sorted(entry))}` : '';
    return `<li${id}>${entry.html}${places && `: ${places}`}${below}</li>\n`;
  };

  const groups = [...groupBy(ids.keys(), ({ text }) => order.initialOf(text) ?? '#')].map(
    ([initial, entries]) => `<p class="index-letter">${initial}</p>\n${list(entries)}`,
  );
  return `<div class="index">\n${groups.join('')}</div>`;
}
