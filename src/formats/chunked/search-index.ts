import type { ContentSection } from './content.js';
import type { SitePage } from './pages.js';
import { SEARCH_INDEX_VARIABLE, type SearchSection } from './site-data.js';

/** A script that holds the manual's text. Each section has a line, so that a committed index gives small diffs. */
export function searchIndexScript(pages: readonly SitePage[]): string {
  const lines = pages.flatMap(searchSectionsOf).map((section) => JSON.stringify(section));
  return `window.${SEARCH_INDEX_VARIABLE} = [\n${lines.join(',\n')}\n];\n`;
}

function searchSectionsOf(page: SitePage): SearchSection[] {
  const outerPages = page.node.ancestors.map(({ chapter }) => chapter.title);
  const open: ContentSection[] = [];
  return page.sections.flatMap((section) => {
    const { id, level, title, text } = section;
    if (!title && !text) return [];
    while ((open.at(-1)?.level ?? -1) >= level) open.pop();
    const parents = [...outerPages, ...open.map((outer) => outer.title)];
    if (section.isInOutline) open.push(section);
    const url = id === undefined ? page.file : `${page.file}#${id}`;
    return { url, title: title || page.title, parents, text };
  });
}
