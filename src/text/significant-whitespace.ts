// White space that .editorconfig forbids can still mean something. It is then reported, but never fixed.

const DATA = /\.(?:tsv|tab|patch|diff|snap|golden)$/i;
const MAKEFILE = /(?:^|\/)(?:gnu)?makefile(?:\.\w+)?$|\.ma?k$/i;

export function isIndentSignificant(path: string): boolean {
  return DATA.test(path) || MAKEFILE.test(path);
}

/** `text` is a line less its trailing `spaces`. */
export function isTrailingSignificant(path: string, text: string, spaces: string, nextLine = ''): boolean {
  const isHardBreak =
    /\.(?:md|markdown)$/i.test(path) && spaces.endsWith('  ') && text !== '' && nextLine.trim() !== '';
  // Without the space, a backslash would join the next line on.
  return DATA.test(path) || isHardBreak || text.endsWith('\\');
}
