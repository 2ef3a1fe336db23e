import { SITE_FILES } from '../site-data.js';
import { create, readStored } from './dom.js';

/** The words that the reader searched for, kept for the page that a hit leads to. */
export const FOUND_KEY = 'galley-found';

/** Loads search when it is first used, and lets `/` and Ctrl-K reach it. */
export function setUpSearchField(): void {
  const input = document.querySelector<HTMLInputElement>('.galley-search input');
  if (!input) return;
  let isLoaded = false;
  const load = (): void => {
    if (isLoaded) return;
    isLoaded = true;
    const script = create('script', { src: SITE_FILES.search });
    script.addEventListener('error', () => {
      isLoaded = false;
    });
    document.head.append(script);
  };
  input.addEventListener('focus', load);
  input.addEventListener('input', load);
  if (input === document.activeElement || readStored('sessionStorage', FOUND_KEY)) load();

  document.addEventListener('keydown', (event) => {
    const [target] = event.composedPath();
    const isTyping =
      target instanceof HTMLElement &&
      (target.isContentEditable || target.matches('input, textarea, select'));
    const hasModifier = event.ctrlKey || event.metaKey;
    if (hasModifier ? event.key !== 'k' : event.key !== '/' || isTyping) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}
