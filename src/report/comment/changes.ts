import { groupBy } from '../../core/collections.js';
import { encodePath } from '../../core/links.js';
import { fenced, htmlCode, htmlText, inlineCode, link } from '../../core/markdown.js';
import { shortened } from '../../core/printable.js';
import { count, listOf } from '../../core/words.js';
import { encodingLabel } from '../../text/encodings.js';
import type { Diff, Report, SectionChange, SourceChange } from '../report.js';
import { fitItems, folded, type Part, paragraphs, sizeOf } from './fit.js';

// What a change does besides its findings: to the manuals, to files that GitHub garbles, and to the archive.

export interface Preview {
  /** The manual's source. */
  readonly manual: string;
  readonly url: string;
}

const MAX_CAUSES = 3;
const MAX_TITLE_LENGTH = 200;
/** Lines of each diff, from the most wanted to the least that still tells something. */
const DIFF_LENGTHS = [Infinity, 60, 24];
const SHORTEST_DIFF = 10;
/** A longer list of sections or files is folded as a whole. */
const OPEN_ITEMS = 15;

export function readersPart(changes: readonly SectionChange[], previews: readonly Preview[]): Part {
  const render = (shown: readonly SectionChange[], length: number): string => {
    const byManual = groupBy(shown, ({ manual }) => manual);
    // A manual whose sections were left out keeps its link.
    const manuals = new Set([...byManual.keys(), ...previews.map(({ manual }) => manual)]);
    const blocks = [...manuals].flatMap((manual) => {
      const url = previews.find((preview) => preview.manual === manual)?.url;
      const sections = (byManual.get(manual) ?? []).map((change) => describeSection(change, url, length));
      const all = sections.join('\n\n');
      return [
        `**${inlineCode(manual)}**${url ? ` · ${link('Preview with the changes marked', url)}` : ''}`,
        sections.length > OPEN_ITEMS ? folded(count(sections.length, 'section'), all) : all,
      ];
    });
    return paragraphs('#### What changes for readers', ...blocks);
  };
  return (budget) => fitDiffs(changes, budget, render, 'section');
}

export function sourcesPart(sources: readonly SourceChange[]): Part {
  const render = (shown: readonly SourceChange[], length: number): string =>
    paragraphs(
      '#### Readable diffs',
      'GitHub garbles the accents in files that are not UTF-8. This is what changes in them.',
      ...shown.map((source) => describeSource(source, length)),
    );
  return (budget) => fitDiffs(sources, budget, render, 'file');
}

export function archivePart({ added, removed }: Report['archive']): Part {
  const lines = [...removed.map((path) => `- ${path}`), ...added.map((path) => `+ ${path}`)];
  const moves = [
    ...(added.length > 0 ? [count(added.length, 'file enters', 'files enter')] : []),
    ...(removed.length > 0 ? [count(removed.length, 'file leaves', 'files leave')] : []),
  ];
  const summary = `${listOf(moves)} the next release.`;
  const render = (shown: readonly string[]): string => {
    const list = fenced(shown.map((line) => line.replaceAll('\n', '␊')).join('\n'), 'diff');
    const body = lines.length > OPEN_ITEMS ? folded(summary, list) : paragraphs(summary, list);
    return paragraphs('#### Release archive', body);
  };
  return (budget) => fitItems(lines, budget, render, (rest) => count(rest, 'file'));
}

/** Shortens the diffs before it leaves any out. */
function fitDiffs<T>(
  items: readonly T[],
  budget: number,
  render: (shown: readonly T[], length: number) => string,
  noun: string,
): string {
  if (items.length === 0) return '';
  for (const length of DIFF_LENGTHS) {
    const text = render(items, length);
    if (sizeOf(text) <= budget) return text;
  }
  return fitItems(
    items,
    budget,
    (shown) => render(shown, SHORTEST_DIFF),
    (rest) => count(rest, noun),
  );
}

function describeSection(change: SectionChange, preview: string | undefined, length: number): string {
  const { section, id, kind, causes, diff } = change;
  const others = causes.length - MAX_CAUSES;
  const named = [...causes.slice(0, MAX_CAUSES).map(htmlCode), ...(others > 0 ? [`${others} more`] : [])];
  const title = `<b>${htmlText(shortened(section, MAX_TITLE_LENGTH))}</b>`;
  const address = preview && id && kind !== 'removed' && `${preview}#${encodePath(id)}`;
  return folded(
    `${title}: ${kind}${named.length > 0 ? ` by ${listOf(named)}` : ''}${tally(diff)}`,
    paragraphs(
      diffBlock(diff, length) ?? 'The words are the same.',
      address && link('See this section in the preview', address),
    ),
  );
}

function describeSource({ path, encoding, convertedFrom, diff }: SourceChange, length: number): string {
  const now = encodingLabel(encoding);
  const label = convertedFrom ? `converted from ${encodingLabel(convertedFrom)} to ${now}` : now;
  return folded(
    `${htmlCode(path)}: ${htmlText(label)}${tally(diff)}`,
    diffBlock(diff, length) ?? 'The text is the same.',
  );
}

function tally({ added, removed }: Diff): string {
  const amounts = [added > 0 && `+${added}`, removed > 0 && `−${removed}`].filter(Boolean);
  return amounts.length > 0 ? ` (${amounts.join(' ')})` : '';
}

function diffBlock({ lines, omitted }: Diff, length: number): string | undefined {
  if (lines.length === 0) return undefined;
  const shown = lines.slice(0, length);
  const rest = omitted + lines.length - shown.length;
  return fenced([...shown, ...(rest > 0 ? [`@@ ${count(rest, 'more line')} @@`] : [])].join('\n'), 'diff');
}
