import type { Files } from '../../asciidoc/files.js';
import { getOrCreate, mapInBatches } from '../../core/collections.js';
import type { Finding } from '../../core/finding.js';
import { mayBeAsciiDoc } from '../../core/paths.js';
import { readLines } from './read-lines.js';

/** A `galley-disable`, `galley-disable-next-line` or `galley-enable` comment. */
export interface Suppression {
  readonly kind: 'disable' | 'disable-next-line' | 'enable';
  /** Empty where it is for every rule. */
  readonly rules: readonly string[];
  readonly line: number;
}

const DIRECTIVE =
  /galley-(disable-next-line|disable|enable)(?![\w-])((?:[ \t,]+[a-z][a-z\d]*(?:-[a-z\d]+)*)*)/;
/** What opens a comment in the usual languages. After code, only the openers that cannot start a string count. */
const COMMENT_START =
  /(?:\/\/+|#+|--+|;+|%+|\/\*+|<!--|\(\*|\{[-#]|^\s*(?:['"!*]|\.\.|::|@?rem|dnl|\.?\\"))\s*$/i;
const ASCIIDOC_COMMENT_START = /^\/\/\s*$/;
/** A comment inside a listing would be shown to readers, so one above the block reaches its first line. */
const BLOCK_START = /^(?:\[.*\]|\.[^\s.].*|([-.=*_+])\1{3,}|--|[|,:]={3,}|```.*)$/;

export function findSuppressions(path: string, lines: readonly string[]): Suppression[] {
  return lines.flatMap((text, index) => {
    const match = text.includes('galley-') ? DIRECTIVE.exec(text) : null;
    const before = text.slice(0, match?.index).slice(-200);
    const isComment =
      /\.txt$/i.test(path) || !mayBeAsciiDoc(path)
        ? COMMENT_START.test(before)
        : ASCIIDOC_COMMENT_START.test(before);
    if (!match || !isComment) return [];
    return {
      kind: match[1] as Suppression['kind'],
      rules: match[2]?.match(/[\w-]+/g) ?? [],
      line: index + 1,
    };
  });
}

/** The findings that no comment in their file suppresses. */
export async function removeSuppressed(
  project: { readonly files: Files },
  findings: readonly Finding[],
): Promise<Finding[]> {
  const tests = new Map<string, Promise<(finding: Finding) => boolean>>();
  const kept = await mapInBatches(findings, async (finding) => {
    const { path } = finding;
    if (path === undefined) return [finding];
    const isSuppressed = await getOrCreate(tests, path, async () =>
      createTest(path, await readLines(project, path)),
    );
    return isSuppressed(finding) ? [] : [finding];
  });
  return kept.flat();
}

function createTest(path: string, lines: readonly string[]): (finding: Finding) => boolean {
  const suppressions = findSuppressions(path, lines);
  const commentLines = new Set(suppressions.map(({ line }) => line));
  const lastLineOf = ({ line }: Suppression): number => {
    let next = line + 1;
    while (commentLines.has(next) || (mayBeAsciiDoc(path) && BLOCK_START.test(lines[next - 1] ?? '')))
      next += 1;
    return next;
  };
  return ({ rule, line = 1 }) => {
    const above = suppressions.filter(
      (comment) => comment.line <= line && (comment.rules.length === 0 || comment.rules.includes(rule)),
    );
    const isInRange = above.findLast(({ kind }) => kind !== 'disable-next-line')?.kind === 'disable';
    return (
      isInRange ||
      above.some(
        (comment) =>
          comment.kind === 'disable-next-line' && comment.line < line && line <= lastLineOf(comment),
      )
    );
  };
}
