export const MIB: number = 2 ** 20;

/** Bounds on what a repository can make the engine do. docs/reference/rules.md states them for users. */
export const LIMITS = {
  /** Bytes in a file that is included, embedded, mirrored or stripped. */
  fileSize: 32 * MIB,
  configSize: MIB,
  includeDepth: 64,
  /** Include directives that one manual follows. */
  includeCount: 20_000,
  /** Lines and characters of one manual with its includes expanded. */
  expandedLines: 1_000_000,
  expandedSize: 64 * MIB,
  /** Levels of lists, and of blocks inside blocks. */
  nesting: 100,
  /** Columns of a table, and the columns or rows that one cell spans or repeats in. */
  tableSpan: 1000,
  /** Cells that spans and repetitions add to one manual. */
  repeatedCells: 100_000,
  /** The value of `tabsize` and of `indent`. */
  indentation: 1000,
  /** Seconds that reading one manual may take. */
  renderSeconds: 120,
  /** In one paragraph: marks such as `*` that are never closed, times the characters that follow them. */
  markupSearch: 200_000_000,
  /** Spaces and tabs in a row, in a manual or in a file that it includes. */
  blankRun: 10_000,
  /** Lines of one file that one rule reports. */
  findingsInFile: 100_000,
  /** Bytes in the value of one attribute. */
  attributeSize: MIB / 4,
  /** Bytes in all the files of a release archive, which is built in memory. */
  archiveSize: 512 * MIB,
} as const;
