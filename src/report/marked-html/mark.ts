import { diffArrays } from 'diff';
import render from 'dom-serializer';
import { Element, Text } from 'domhandler';
import { append, appendChild, findOne, prepend, prependChild } from 'domutils';
import { parseDocument } from 'htmlparser2';
import { count } from '../../core/words.js';
import { type Block, blocksOf } from './blocks.js';
import { Drawings } from './drawings.js';
import { compareWords, markElement, markWords } from './words.js';

/** How many removed blocks are tried as the earlier version of an added one. */
const LOOK_AHEAD = 4;
/** Beyond this many changed blocks, the search for the ones between them that stayed takes too long. */
const MAX_EDITS = 4000;
const MAX_LINKS = 40;

const STYLE = `
ins.galley, del.galley, del.galley-block { border-radius: 2px; color: #1f2328 !important; }
ins.galley { background: #b4f1c2; text-decoration: underline #1a7f37; }
del.galley, del.galley-block { background: #ffd7d5; text-decoration: line-through #cf222e; }
del.galley-block { display: block; margin: .5rem 0; padding: .2rem .5rem; font-size: 1rem; font-weight: 400; }
del.galley-code { font-family: monospace; white-space: pre-wrap; }
del.galley-block img { display: block; max-width: 100%; background: #fff; outline: 3px solid #cf222e; margin: .5rem 0; }
img[data-galley] { outline: 3px solid #1a7f37; outline-offset: 3px; }
.galley-place { display: block; scroll-margin-top: 30vh; }
#galley-bar { position: fixed; z-index: 2000; inset: auto 0 0; padding: .6rem 1rem; overflow-x: auto; white-space: nowrap;
  background: #24292f; color: #fff; font: 14px/1.5 system-ui, sans-serif; }
#galley-bar a { margin-left: .4rem; padding: .15rem .55rem; border-radius: 1rem; background: #57606a; color: #fff; text-decoration: none; }
body { padding-bottom: 4rem; }`;

/** The page `after`, with what it gained underlined, what it lost struck out, and a bar that leads to each place. */
export function markChanges(before: string, after: string, caption: string): string {
  const page = parseDocument(after);
  const drawings = new Drawings();
  const [old, blocks] = [blocksOf(parseDocument(before), drawings), blocksOf(page, drawings)];
  const body = findOne(({ name }) => name === 'body', page.children) ?? page;
  const places = hunksOf(old, blocks).map((hunk, index) => {
    const place = new Element('span', { id: `galley-change-${index + 1}`, class: 'galley-place' });
    const first = hunk.added[0] ?? hunk.next;
    if (first) insertAbove(first, place);
    else appendChild(body, place);
    markHunk(hunk, place, drawings);
    return place;
  });
  const links = places
    .slice(0, MAX_LINKS)
    .map(({ attribs }, index) => new Element('a', { href: `#${attribs.id}` }, [new Text(String(index + 1))]));
  const label = new Text(`${caption} · ${count(places.length, 'change')} `);
  // First in the body, where no tag that the manual left open can swallow them.
  prependChild(body, new Element('nav', { id: 'galley-bar' }, [label, ...links]));
  const style = new Element('style', {});
  appendChild(style, new Text(STYLE));
  prependChild(body, style);
  return render(page, { encodeEntities: 'utf8' });
}

interface Hunk {
  readonly removed: Block[];
  readonly added: Block[];
  /** The unchanged block that follows. */
  next?: Block;
}

function hunksOf(before: Block[], after: Block[]): Hunk[] {
  const parts = diffArrays(before, after, {
    comparator: (a, b) => a.key === b.key,
    maxEditLength: MAX_EDITS,
  });
  if (!parts) return [{ removed: before, added: after }];
  const hunks: Hunk[] = [];
  for (const { added, removed, value } of parts) {
    const last = hunks.at(-1);
    const open = last?.next ? undefined : last;
    if (added || removed) {
      const hunk = open ?? { removed: [], added: [] };
      if (!open) hunks.push(hunk);
      for (const block of value) hunk[added ? 'added' : 'removed'].push(block);
    } else if (open) open.next = value[0];
  }
  return hunks;
}

function markHunk({ removed, added, next }: Hunk, place: Element, drawings: Drawings): void {
  let taken = 0;
  const pairs = added.map((block) => {
    for (const [offset, old] of removed.slice(taken, taken + LOOK_AHEAD).entries()) {
      const runs = compareWords(old, block);
      if (!runs) continue;
      const lost = removed.slice(taken, taken + offset);
      taken += offset + 1;
      return { block, runs, lost };
    }
    return { block, runs: [{ kind: 'ins', text: block.text } as const], lost: [] };
  });
  for (const { block, runs, lost } of pairs) {
    if (lost.length > 0) insertAbove(block, strikeOut(lost, drawings));
    block.element.attribs['data-galley'] = 'changed';
    markWords(block, runs, drawings);
  }
  if (taken === removed.length) return;
  // What was replaced outright comes before its replacement, as in a diff.
  if (taken > 0 && next) insertAbove(next, strikeOut(removed.slice(taken), drawings));
  else append(place, strikeOut(removed.slice(taken), drawings));
}

function strikeOut(blocks: readonly Block[], drawings: Drawings): Element {
  const nodes = blocks.map(({ element: { name, attribs }, text }) => {
    const { src = '', alt = '', width } = attribs;
    const shown = drawings.nodesOf(name === 'img' ? `[Image: ${alt}]` : text);
    // An embedded image, such as a diagram, can be shown as it was. A linked file may have changed since.
    if (name === 'img' && src.startsWith('data:'))
      shown.push(new Element('img', { src, alt, ...(width && { width }) }));
    return markElement('del', shown, name === 'pre' ? 'galley-block galley-code' : 'galley-block');
  });
  return new Element('span', {}, nodes);
}

/** Browsers move whatever stands between the parts of a table out of it, so there it goes inside. */
function insertAbove({ element }: Block, node: Element): void {
  if (/^(?:td|th|caption|body)$/.test(element.name)) prependChild(element, node);
  else prepend(element, node);
}
