import { readStored, writeStored } from './dom.js';

const KEY = 'galley-theme';
const root = document.documentElement;
const system = matchMedia('(prefers-color-scheme: dark)');
/** A page that comes with a theme keeps it. */
const isFixed = root.dataset.theme !== undefined;

export function applyStoredTheme(): void {
  if (!isFixed) applyTheme(readStored('localStorage', KEY));
}

function applyTheme(theme: string | undefined): void {
  if (theme) root.dataset.theme = theme;
  else delete root.dataset.theme;
  document.querySelector('.galley-theme')?.setAttribute('aria-pressed', String(isDark()));
}

function isDark(): boolean {
  return root.dataset.theme ? root.dataset.theme === 'dark' : system.matches;
}

export function setUpThemeButton(): void {
  applyStoredTheme();
  system.addEventListener('change', applyStoredTheme);
  // The choice may have changed in another tab, or on a page that the reader has come back from.
  for (const event of ['storage', 'pageshow']) addEventListener(event, applyStoredTheme);
  document.querySelector('.galley-theme')?.addEventListener('click', () => {
    const wanted = isDark() ? 'light' : 'dark';
    // A reader who switches back to the system's theme follows the system again.
    const theme = (wanted === 'dark') === system.matches ? undefined : wanted;
    writeStored('localStorage', KEY, theme);
    applyTheme(theme);
  });
}
