import { createSearch, findTerms, type SearchHit, type SearchResult } from '../search.js';
import { SEARCH_INDEX_VARIABLE, type SearchSection, SITE_FILES } from '../site-data.js';
import { create, label, readStored, selectAll, writeStored } from './dom.js';
import { FOUND_KEY } from './search-loader.js';

// The list of results under the search field. It follows the ARIA pattern for a combobox.

type Search = (query: string) => SearchResult;

let loading: Promise<Search> | undefined;

function loadIndex(): Promise<Search> {
  loading ??= new Promise((resolve, reject) => {
    const script = create('script', { src: SITE_FILES.searchIndex, charset: 'utf-8' });
    script.addEventListener('load', () =>
      resolve(createSearch(Reflect.get(window, SEARCH_INDEX_VARIABLE) as SearchSection[])),
    );
    script.addEventListener('error', (event) => {
      loading = undefined;
      reject(event);
    });
    document.head.append(script);
  });
  return loading;
}

function withMarks(text: string, terms: readonly string[]): (Node | string)[] {
  let position = 0;
  const nodes = findTerms(text, terms).flatMap(([start, end]) => {
    const before = text.slice(position, start);
    position = end;
    return [before, create('mark', {}, text.slice(start, end))];
  });
  return [...nodes, text.slice(position)];
}

function optionFor({ section, excerpt }: SearchHit, index: number, terms: readonly string[]): HTMLElement {
  return create(
    'a',
    { id: `galley-hit-${index}`, role: 'option', href: section.url, tabindex: '-1' },
    create('small', {}, section.parents.slice(-2).join(' › ')),
    create('strong', {}, ...withMarks(section.title, terms)),
    create('span', {}, ...withMarks(excerpt, terms)),
  );
}

/** Highlights the words on the page. It changes no element, so copying and the manual's scripts are unaffected. */
function highlightOnPage(terms: readonly string[]): void {
  const content = document.getElementById('content');
  if (!content || !('highlights' in CSS)) return;
  const ranges: Range[] = [];
  const walker = document.createTreeWalker(content, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    for (const [start, end] of findTerms(node.nodeValue ?? '', terms)) {
      const range = new Range();
      range.setStart(node, start);
      range.setEnd(node, end);
      ranges.push(range);
    }
  }
  const highlight = new Highlight();
  for (const range of ranges) highlight.add(range);
  CSS.highlights.set('galley-match', highlight);

  // In a long section, the first match may be far below the heading.
  const heading = document.getElementById(decodeURIComponent(location.hash.slice(1))) ?? content;
  const first = ranges.find((range) => range.comparePoint(heading, 0) <= 0);
  const block = first?.startContainer.parentElement;
  if (!first || !block) return;
  const distance = first.getBoundingClientRect().bottom - heading.getBoundingClientRect().top;
  if (distance > innerHeight * 0.8) scrollBy(0, first.getBoundingClientRect().top - innerHeight / 3);
}

function highlightStoredTerms(): void {
  const stored = readStored('sessionStorage', FOUND_KEY);
  writeStored('sessionStorage', FOUND_KEY);
  if (stored) highlightOnPage(JSON.parse(stored));
}

function setUpResults(field: HTMLElement, input: HTMLInputElement): void {
  const status = create('p', { role: 'status' });
  const list = create('div', { id: 'galley-hits', role: 'listbox', 'aria-label': label('results') });
  const panel = create('div', { class: 'galley-results', hidden: '', tabindex: '-1' }, status, list);
  field.append(panel);
  input.setAttribute('aria-controls', list.id);
  let terms: readonly string[] = [];
  let selected = 0;

  function show(isOpen: boolean): void {
    panel.hidden = !isOpen;
    input.setAttribute('aria-expanded', String(isOpen));
    if (!isOpen) input.removeAttribute('aria-activedescendant');
  }

  function select(index: number): void {
    const options = selectAll('a', list);
    selected = (index + options.length) % options.length;
    for (const [position, option] of options.entries()) option.ariaSelected = String(position === selected);
    const option = options[selected];
    if (option) input.setAttribute('aria-activedescendant', option.id);
    else input.removeAttribute('aria-activedescendant');
    if (selected > 0) option?.scrollIntoView({ block: 'nearest' });
    else panel.scrollTop = 0;
  }

  async function update(): Promise<void> {
    const search = await loadIndex().catch(() => undefined);
    const query = input.value.trim();
    show(query !== '' && field.contains(document.activeElement));
    if (panel.hidden) return;
    const result = search?.(query) ?? { terms: [], total: 0, hits: [] };
    terms = result.terms;
    list.replaceChildren(...result.hits.map((hit, index) => optionFor(hit, index, terms)));
    list.hidden = result.total === 0;
    const found = result.total > 0 ? `${label('results')}: ${result.total}` : label('no-results');
    status.textContent = search ? found : label('search-failed');
    select(0);
  }

  input.addEventListener('input', update);
  input.addEventListener('focus', update);
  input.addEventListener('keydown', async (event) => {
    // These keys also pick among the candidates of a Chinese or Japanese input method.
    if (event.isComposing || !['ArrowDown', 'ArrowUp', 'Enter', 'Escape'].includes(event.key)) return;
    event.preventDefault();
    if (event.key === 'Escape') {
      input.value = '';
      input.blur();
      return;
    }
    if (panel.hidden) await update();
    if (event.key === 'Enter') selectAll('a', list)[panel.hidden ? -1 : selected]?.click();
    else select(selected + (event.key === 'ArrowDown' ? 1 : -1));
  });
  // A click in the list must not take the focus, or the list would close under the pointer.
  panel.addEventListener('mousedown', (event) => event.preventDefault());
  input.addEventListener('blur', () => show(false));
  list.addEventListener('click', (event) => {
    const link = (event.target as Element).closest('a');
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    input.blur();
    if (link.pathname === location.pathname && link.hash) setTimeout(() => highlightOnPage(terms));
    else writeStored('sessionStorage', FOUND_KEY, JSON.stringify(terms));
  });
  if (input === document.activeElement) void update();
}

const field = document.querySelector<HTMLElement>('.galley-search');
const input = field?.querySelector('input');
if (field && input) setUpResults(field, input);

// The browser scrolls to the heading as the page loads, so the match is looked for after that.
if (document.readyState === 'complete') highlightStoredTerms();
else addEventListener('load', highlightStoredTerms);
document.addEventListener('keydown', ({ key }) => key === 'Escape' && CSS.highlights?.delete('galley-match'));
