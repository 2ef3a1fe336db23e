export function create<K extends keyof HTMLElementTagNameMap>(
  name: K,
  attributes: Readonly<Record<string, string>> = {},
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

export function selectAll<T extends HTMLElement>(selector: string, within: ParentNode = document): T[] {
  return [...within.querySelectorAll<T>(selector)];
}

/** A label in the manual's language. The page carries them on its bar. */
export function label(name: string): string {
  return document.querySelector('.galley-bar')?.getAttribute(`data-${name}`) ?? '';
}

/** Scrolls a list so that an item shows. Unlike `scrollIntoView`, it leaves the page where it is. */
export function reveal(list: HTMLElement, item: Element): void {
  const [outer, inner] = [list.getBoundingClientRect(), item.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom)
    list.scrollTop += inner.top - outer.top - list.clientHeight / 3;
}

type Store = 'localStorage' | 'sessionStorage';

// A browser may refuse storage, for example to a `file://` page. The site then works without it.

export function readStored(store: Store, key: string): string | undefined {
  try {
    return window[store].getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Without a value, removes the key. */
export function writeStored(store: Store, key: string, value?: string): void {
  try {
    if (value === undefined) window[store].removeItem(key);
    else window[store].setItem(key, value);
  } catch {
    return;
  }
}
