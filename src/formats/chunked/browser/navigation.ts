import { readStored, reveal, selectAll, writeStored } from './dom.js';

/** A heading counts as the reader's place once it is this near the top of the window. */
const READING_LINE = 110;

/** Keeps the sidebar where the reader left it on the last page, as long as the current page shows in it. */
export function setUpSidebar(): void {
  const sidebar = document.getElementById('galley-sidebar');
  const current = sidebar?.querySelector('[aria-current]');
  if (!sidebar || !current) return;
  const key = `galley-sidebar ${new URL('.', location.href).pathname}`;
  sidebar.scrollTop = Number(readStored('sessionStorage', key) ?? 0);
  reveal(sidebar, current);
  sidebar.addEventListener('toggle', () => reveal(sidebar, current));
  addEventListener('pagehide', () => writeStored('sessionStorage', key, String(sidebar.scrollTop)));
}

/** Marks the section that is being read in "On this page". */
export function followReading(): void {
  const outline = document.querySelector<HTMLElement>('.galley-outline');
  if (!outline) return;
  const entries = selectAll<HTMLAnchorElement>('a', outline).map((link) => ({
    link,
    heading: document.getElementById(link.getAttribute('href')?.slice(1) ?? ''),
  }));
  let marked: HTMLElement | undefined;
  const update = (): void => {
    const topOf = ({ heading }: (typeof entries)[number]): number =>
      heading?.getBoundingClientRect().top ?? Infinity;
    const isAtEnd = scrollY > 0 && scrollY + innerHeight >= document.documentElement.scrollHeight - 2;
    // The last sections of a page may be too short ever to reach the top.
    const chosen = entries.find((entry) => entry.heading?.matches(':target') && topOf(entry) > 0);
    const link = (
      isAtEnd ? (chosen ?? entries.at(-1)) : entries.findLast((entry) => topOf(entry) < READING_LINE)
    )?.link;
    if (link === marked) return;
    marked?.removeAttribute('aria-current');
    link?.setAttribute('aria-current', 'location');
    if (link) reveal(outline, link);
    marked = link;
  };
  addEventListener('scroll', update, { passive: true });
  addEventListener('hashchange', update);
  update();
}

/** Lets the keyboard reach each listing and table that scrolls sideways, and no others. */
export function makeScrollersFocusable(): void {
  const observer = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      if (target.scrollWidth > target.clientWidth) target.setAttribute('tabindex', '0');
      else target.removeAttribute('tabindex');
    }
  });
  for (const box of selectAll('#content pre, .galley-table, .stemblock > .content')) observer.observe(box);
}

/** A docinfo file may fix a button or a banner at the top of the window, where it would hide the bar. */
export function uncoverBar(): void {
  const height = document.querySelector('.galley-bar')?.getBoundingClientRect().height ?? 0;
  for (const widget of selectAll('body :not(.galley-bar, .galley-bar *, .galley-layout *)')) {
    const { top, bottom } = widget.getBoundingClientRect();
    const isAtTop = top < height && bottom > 0 && bottom < innerHeight / 2;
    if (isAtTop && getComputedStyle(widget).position === 'fixed') widget.style.translate = `0 ${height}px`;
  }
}
