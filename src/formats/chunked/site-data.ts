// What the build hands to the scripts in `browser`. Both sides import this file, so it imports nothing.

/** The files that Galley adds to a site's folder. */
export const SITE_FILES = {
  styles: 'galley-site.css',
  script: 'galley-site.js',
  search: 'galley-search.js',
  searchIndex: 'galley-search-index.js',
} as const;

/** The text under one heading. */
export interface SearchSection {
  /** The page's file, with the heading's id as a fragment. */
  readonly url: string;
  readonly title: string;
  /** The titles of the sections around it, outermost first. */
  readonly parents: readonly string[];
  readonly text: string;
}

/** The global variable that the search index sets. It is a script, because a `file://` page cannot fetch JSON. */
export const SEARCH_INDEX_VARIABLE = 'galleySearchIndex';
