import { readStored, selectAll, writeStored } from '../../formats/chunked/browser/dom.js';

// A browser restores a distance from the top, which is wrong as soon as an edit adds or removes text above it.
// So the place is kept as the blocks that were on the screen, and the page goes back to the first that is still there.

interface SeenBlock {
  readonly text: string;
  /** Its number among the page's blocks, which tells it from others with the same text. */
  readonly index: number;
  /** Its distance from the top of the window. */
  readonly top: number;
}

interface Place {
  readonly blocks: readonly SeenBlock[];
  readonly scrollY: number;
}

const KEY = 'galley-preview-place';
const BLOCKS = '#content :is(h1, h2, h3, h4, h5, h6, p, pre, dt, .title)';
const BLOCKS_KEPT = 8;

function textOf(block: Element): string {
  return (block.textContent ?? '').slice(0, 200);
}

export function savePlace(): void {
  const all = selectAll(BLOCKS);
  const first = all.findIndex((block) => block.getBoundingClientRect().bottom > 0);
  const blocks = all.slice(first, first + BLOCKS_KEPT).map((block, offset) => ({
    text: textOf(block),
    index: first + offset,
    top: block.getBoundingClientRect().top,
  }));
  writeStored('sessionStorage', KEY, JSON.stringify({ blocks, scrollY } satisfies Place));
  history.scrollRestoration = 'manual';
}

export function restorePlace(): void {
  const stored = readStored('sessionStorage', KEY);
  if (!stored) return;
  writeStored('sessionStorage', KEY);
  const place: Place = JSON.parse(stored);
  const restore = (): void => scrollTo({ top: positionOf(place), behavior: 'instant' });
  restore();
  // Images that load later move the text again.
  addEventListener('load', restore);
  // Any sooner, and the browser would restore its own position after all.
  addEventListener('beforeunload', () => {
    if (!readStored('sessionStorage', KEY)) history.scrollRestoration = 'auto';
  });
}

function positionOf(place: Place): number {
  if (place.scrollY === 0) return 0;
  const all = selectAll(BLOCKS);
  const texts = all.map(textOf);
  let best: { position: number; agreeing: number; moved: number } | undefined;
  for (const [offset, seen] of place.blocks.entries()) {
    for (const [index, block] of all.entries()) {
      if (texts[index] !== seen.text) continue;
      const agreeing = place.blocks.filter(
        ({ text }, other) => texts[index + other - offset] === text,
      ).length;
      const moved = Math.abs(index - seen.index);
      if (!best || agreeing > best.agreeing || (agreeing === best.agreeing && moved < best.moved))
        best = { position: scrollY + block.getBoundingClientRect().top - seen.top, agreeing, moved };
    }
  }
  return best?.position ?? place.scrollY;
}
