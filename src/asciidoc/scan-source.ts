import { bareLines } from '../text/lines.js';
import { a2xDefaults } from './a2x.js';
import { resolveTarget } from './targets.js';

/** What an AsciiDoc file shows without being parsed. It is enough to tell the manuals from their parts. */
export interface SourceSummary {
  readonly hasTitle: boolean;
  /** The files that it includes, and those among them that could supply its title. */
  readonly includes: readonly string[];
  readonly headerIncludes: readonly string[];
  /** The targets, as written, that an attribute hides. */
  readonly hiddenIncludes: readonly string[];
  readonly defaults: ReturnType<typeof a2xDefaults>;
}

const INCLUDE = /^(?:ifn?def::[^[]*\[)?include::([^\s[](?:[^[]*[^\s[])?)\[.*\]$/;
const MAY_PRECEDE_TITLE = /^(?:$|\/\/|:!?\w[^:]*:|\[.*\]$|(?:ifn?def|ifeval|endif|include)::)/;

export function scanSource(text: string, folder: string, knownFormats: readonly string[]): SourceSummary {
  const lines = uncommented(bareLines(text).map((line) => line.trimEnd()));
  const start = lines[0] === '---' ? lines.indexOf('---', 1) + 1 : 0;
  const isContinued = (index: number): boolean => / [\\+]$/.test(lines[index - 1] ?? '');
  const body = lines.findIndex(
    (line, index) => index >= start && !MAY_PRECEDE_TITLE.test(line) && !isContinued(index),
  );
  const header = lines.slice(start, body < 0 ? undefined : body);
  const [first = '', second = ''] = body < 0 ? [] : lines.slice(body, body + 2);
  const isUnderlined =
    /^=+$/.test(second) &&
    Math.abs([...first].length - second.length) < 2 &&
    /^(?!\.).*[\p{L}\p{N}]/u.test(first);
  const targets = (some: readonly string[]): string[] => [
    ...new Set(some.flatMap((line) => INCLUDE.exec(line)?.[1] ?? [])),
  ];
  const paths = (some: readonly string[]): string[] =>
    targets(some).flatMap((target) => resolveTarget(folder, target) ?? []);
  return {
    hasTitle:
      /^[=#][ \t]+\S/.test(first) || isUnderlined || header.some((line) => /^:doctitle:\s+\S/.test(line)),
    includes: paths(lines),
    hiddenIncludes: targets(lines).filter((target) => target.includes('{')),
    headerIncludes: paths(header.filter((line) => !line.includes('leveloffset'))),
    defaults: a2xDefaults(text, knownFormats),
  };
}

function uncommented(lines: readonly string[]): string[] {
  let closing: string | undefined;
  return lines.filter((line) => {
    const wasInside = closing !== undefined;
    if (line === closing) closing = undefined;
    else if (!wasInside && /^\/{4,}$/.test(line)) closing = line;
    return !wasInside && closing === undefined;
  });
}
