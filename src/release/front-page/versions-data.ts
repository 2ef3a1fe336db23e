// What publishing hands to the version switcher. Both sides import this file, so it imports nothing.

/** One manual in one folder of a publishing branch. */
export interface SwitchableVersion {
  readonly label: string;
  /** The path from the front page to the manual's files, without their endings, such as `1.0/guide`. */
  readonly base: string;
  /** What follows `base` in the path of each page, such as `.html` or `.chunked/index.html`. */
  readonly pages: readonly string[];
  /** The path of the file to open where the reader's page does not exist in this version. */
  readonly home: string;
}

/** The global variable that lists the versions of each manual, newest first. */
export const VERSIONS_VARIABLE = 'galleyVersions';
