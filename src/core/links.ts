import { pathBytes } from './paths.js';

/** Kinds of file that GitHub renders, and whose lines it shows only when asked for the plain text. */
const RENDERED = /\.(?:adoc|asciidoc|asc|md|markdown|rst|org|textile|rdoc|pod|csv|tsv)$/i;

/** A path as part of an address, byte by byte, since a file's name need not be UTF-8. */
export function encodePath(path: string): string {
  return pathBytes(path)
    .toString('latin1')
    .replace(/[^\w./~-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
}

/** The address of a line, or a range of lines, of a commit on GitHub. */
export function lineUrl(
  repositoryUrl: string,
  commit: string,
  { path, line }: { readonly path: string; readonly line: number },
  lastLine: number = line,
): string {
  const lines = lastLine > line ? `#L${line}-L${lastLine}` : `#L${line}`;
  return `${repositoryUrl}/blob/${commit}/${encodePath(path)}${RENDERED.test(path) ? '?plain=1' : ''}${lines}`;
}
