import {
  type AbstractBlock,
  type Block,
  BlockMacroProcessor,
  Cursor,
  Reader,
  type Registry,
} from '@asciidoctor/core';
import type { IncludeAttributes } from './excerpt.js';
import { CODE_LANGUAGES, codePathOf } from './include-code-path.js';
import type { Includer } from './includes.js';
import type { SourceLine } from './source-line.js';

const MACRO = 'include-code';
/** Longer than any line of dashes that a source file is likely to hold. */
const FENCE = '-'.repeat(47);

/** Adds Spring's `include-code::` macro, which quotes one class in each language that has it. */
export function addIncludeCode(
  registry: Registry,
  includer: Includer,
  expandedLines: () => readonly SourceLine[],
): void {
  let position = 0;
  /** A macro's own reader does not say where it is, but macros are met in the order of their lines. */
  const findMacroLine = (target: string): SourceLine | undefined => {
    const lines = expandedLines();
    const isMacro = ({ text }: SourceLine): boolean =>
      text.startsWith(`${MACRO}::${target}[`) || (text.startsWith(`${MACRO}::`) && text.includes('{'));
    while (position < lines.length && !isMacro(lines[position++] as SourceLine));
    return lines[position - 1];
  };

  const macro = new BlockMacroProcessor(MACRO);
  const process = async (
    parent: AbstractBlock,
    target: string,
    attributes: IncludeAttributes,
  ): Promise<undefined> => {
    const line = findMacroLine(target);
    if (!line) return;
    const { document } = parent;
    const path = codePathOf(
      target,
      findSectionId(parent),
      document.getAttribute('page-relative-src-path', ''),
    );
    const known = CODE_LANGUAGES.filter(({ language }) => document.hasAttribute(`include-${language}`));
    const targets = (known.length > 0 ? known : CODE_LANGUAGES.slice(0, 1)).map(
      ({ language, extension }) => ({
        language,
        target: `${document.getAttribute(`include-${language}`, `{include-${language}}`)}/${path}${extension}`,
      }),
    );
    const quotes = await includer.quoteEach({ document, line, attributes, position }, targets);
    // An empty listing keeps the callouts below it from being taken for those of an earlier one.
    const listings = (quotes.length > 0 ? quotes : [{ language: 'text', lines: [] }]).flatMap(
      ({ language, lines }) => [
        ...(attributes.title ? [`.${attributes.title}`] : []),
        `[source,${language}]`,
        FENCE,
        ...lines.map(({ text }) => text),
        FENCE,
      ],
    );
    await macro.parseContent(parent as Block, new Reader(listings, new Cursor(null, null, null, position)));
  };
  // The parser awaits `process`, although its type does not say so.
  registry.blockMacro(Object.assign(macro, { process }));
}

function findSectionId(node: AbstractBlock): string | undefined {
  let section = node;
  while (section.context !== 'section' && section.context !== 'document')
    section = section.parent as AbstractBlock;
  return section.id ?? undefined;
}
