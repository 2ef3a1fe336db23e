import type { Document, PreprocessorReader } from '@asciidoctor/core';
import { folderOf, isAsciiDoc, relativePath } from '../core/paths.js';
import { expandTabs } from '../text/lines.js';
import type { IncludeAttributes } from './excerpt.js';
import { SourceMapReader } from './internals/source-map-reader.js';
import type { Manual } from './job.js';
import type { SourceLine } from './source-line.js';
import { virtualPath } from './targets.js';

/** An include directive, as Asciidoctor hands it over. */
export interface Directive {
  readonly document: Document;
  readonly reader: PreprocessorReader;
  readonly line: SourceLine;
  readonly target: string;
  readonly attributes: IncludeAttributes;
}

/** Puts the chosen lines of the file at `path` in the place of their directive. */
export function insertLines(
  { source }: Manual,
  { document, reader, line, attributes }: Directive,
  path: string,
  lines: readonly SourceLine[],
): void {
  // Under leveloffset, Asciidoctor puts two lines of its own at each end.
  if (reader instanceof SourceMapReader)
    reader.expect('leveloffset' in attributes ? [line, line, ...lines, line, line] : lines);
  // Ruby Asciidoctor expands tabs before it applies `indent`. The JavaScript one does not.
  const tabSize = attributes.indent === undefined ? 0 : Math.min(64, Number(document.attributes.tabsize));
  const texts = lines.map(({ text }) => (tabSize >= 1 ? expandTabs(text, Math.floor(tabSize)) : text));
  const indent = Math.min(256, Number.parseInt(attributes.indent ?? '-1', 10) || 0);
  const skipsFrontMatter = 'skip-front-matter' in document.attributes && isAsciiDoc(path);
  reader.pushInclude(texts, virtualPath(path), relativePath(folderOf(source), path), 1, {
    ...attributes,
    ...(isPartial(attributes) && { 'partial-option': '' }),
    ...(skipsFrontMatter && { 'skip-front-matter-option': '' }),
    indent: indent < 0 ? undefined : indent,
  });
}

/** A cross-reference to a file that is included whole stays within the manual. `**` alone takes it whole. */
function isPartial({ lines, tag, tags }: IncludeAttributes): boolean {
  return Boolean(lines) || !/^(?:\*\*(?:[;,]\*)?)?$/.test(tag ?? tags ?? '');
}
