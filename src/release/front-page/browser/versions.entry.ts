import { create } from '../../../formats/chunked/browser/dom.js';
import { type SwitchableVersion, VERSIONS_VARIABLE } from '../versions-data.js';

// The version switcher. It lives beside the front page, so a new version reaches older pages without rewriting them.

/** For a single page, which has no bar to hold the switcher. */
const FLOATING_STYLE = `#galley-versions{position:fixed;z-index:1002;inset-inline-end:.75rem;bottom:.75rem}
#galley-versions select{width:auto;max-width:12rem;padding:.35rem .5rem;border:1px solid #8b939e;border-radius:6px;background:#fff;color:#22262c;font:14px system-ui,sans-serif}
@media print{#galley-versions{display:none}}`;

const script = document.currentScript as HTMLScriptElement;
const root = new URL('.', script.src);

function urlOf(path: string): string {
  return new URL(path.split('/').map(encodeURIComponent).join('/'), root).href;
}

/** The manual that this page belongs to. A server may leave `index.html` or `.html` out of an address. */
function locate(): { versions: SwitchableVersion[]; current: SwitchableVersion; page: string } | undefined {
  const path = decodeURIComponent(location.pathname).slice(decodeURIComponent(root.pathname).length);
  const paths = [path, `${path}index.html`, `${path}.html`];
  for (const versions of Reflect.get(window, VERSIONS_VARIABLE) as SwitchableVersion[][]) {
    for (const current of versions) {
      const page = current.pages.find((ending) => paths.includes(current.base + ending));
      if (page !== undefined) return { versions, current, page };
    }
  }
  return undefined;
}

function addSwitcher(): void {
  const found = locate();
  const slot = document.getElementById('galley-versions');
  if (!found || (!slot && found.versions.length < 2)) return;
  const { versions, current, page } = found;
  const { label = '', allLabel = '' } = script.dataset;
  const options = versions.map((version) => create('option', {}, version.label));
  const select = create(
    'select',
    { 'aria-label': label, title: label },
    ...options,
    create('option', {}, allLabel),
  );
  const reset = (): void => {
    select.selectedIndex = versions.indexOf(current);
  };
  reset();
  // The browser would otherwise show the reader's last choice after Back.
  addEventListener('pageshow', () => setTimeout(reset));
  select.addEventListener('change', () => {
    const version = versions[select.selectedIndex];
    if (!version) location.href = root.protocol === 'file:' ? urlOf('index.html') : root.href;
    else if (version.pages.includes(page)) location.href = urlOf(version.base + page) + location.hash;
    else location.href = urlOf(version.home);
  });
  if (slot) slot.replaceChildren(select);
  else
    document.body.append(
      create('style', {}, FLOATING_STYLE),
      create('div', { id: 'galley-versions' }, select),
    );
}

addSwitcher();
