import { posix } from 'node:path';
import type { RenderJob } from '../asciidoc/job.js';
import type { Config } from '../config/schema.js';
import { once } from '../core/collections.js';
import { globMatcher } from '../core/globs.js';
import { toRegExp } from '../core/patterns.js';
import { type Grammar, loadGrammars, shippedGrammars } from './grammars.js';

interface Range {
  readonly start: number;
  readonly end: number;
}

/**
 * The extensions of the languages whose strings can span lines, and whose Prism grammar can be trusted to
 * find them. Each is also a name of its language.
 */
const EXTENSIONS =
  /\.(py|[cm]?[jt]s|[jt]sx|go|java|scala|swift|cs|cpp|cc|cxx|hpp|lua|toml|dart|exs?|jl|psm?1|tf|hcl)$/i;

/** Prism misplaces the strings of real shell, Ruby and PHP files, among others. Those have grammars for this alone. */
const stringsOnly = once(() => [...shippedGrammars('grammars/strings').values()]);

/** The lines, counted from 1, that begin inside a string literal. None where the language is unknown. */
export async function linesInsideStrings(
  path: string,
  text: string,
  files: RenderJob['files'],
  config: Config,
): Promise<ReadonlySet<number>> {
  const grammars = await loadGrammars({ files, config });
  const extension = EXTENSIONS.exec(path)?.[1];
  const grammar =
    [...grammars.described, ...stringsOnly()].find((grammar) => claims(grammar, path, text)) ??
    (extension && grammars.named(extension));
  if (grammar) return linesWithin(stringsOf(grammar, text), text);
  return linesWithin(/\.ya?ml$/i.test(path) ? await yamlScalars(text) : [], text);
}

function claims({ files = [], unless }: Grammar, path: string, text: string): boolean {
  const matches = globMatcher(files);
  const name = posix.basename(path);
  return [path, name, name.toLowerCase()].some(matches) && !(unless && toRegExp(unless, 'm').test(text));
}

function stringsOf(grammar: Grammar, text: string): Range[] {
  try {
    return grammar.tokenize(text).filter(({ isInString }) => isInString);
  } catch (error) {
    // One literal of many megabytes overflows the stack of a regular expression. The file is then unknown.
    if (error instanceof RangeError) return [];
    throw error;
  }
}

/** Prism's grammar ends a block scalar at its first empty line, so the parser is asked instead. */
async function yamlScalars(text: string): Promise<Range[]> {
  const { parseAllDocuments, visit } = await import('yaml');
  const ranges: Range[] = [];
  // A template that only looks like YAML does not parse, and then nothing is known of it.
  for (const document of parseAllDocuments(text, { uniqueKeys: false, prettyErrors: false }).filter(
    ({ errors }) => !errors.length,
  )) {
    visit(document, {
      Scalar(_, { range }) {
        if (range) ranges.push({ start: range[0], end: range[1] });
      },
    });
  }
  return ranges;
}

/** The lines whose first character and the line end before it both lie in the ranges, which are in order. */
function linesWithin(ranges: readonly Range[], text: string): Set<number> {
  let next = 0;
  const isCovered = (index: number): boolean => {
    while ((ranges[next]?.end ?? Infinity) <= index) next += 1;
    return (ranges[next]?.start ?? Infinity) <= index;
  };
  const lines = new Set<number>();
  for (let line = 2, end = text.indexOf('\n'); end >= 0; line++, end = text.indexOf('\n', end + 1)) {
    if (isCovered(end) && isCovered(end + 1)) lines.add(line);
  }
  return lines;
}
