import { instance } from '@viz-js/viz';
import type { Drawing, DrawRequest } from '../drawing.js';
import { fitText } from '../measure-text.js';
import { toPicture } from '../svg.js';

/** Graphviz knows the letter widths of this font, and readers have it more often than its default, Times. */
const FONT = { fontname: 'Helvetica' };

export async function draw({ source, options }: DrawRequest): Promise<Drawing> {
  // Graphviz keeps state from one graph to the next, so each gets a new instance.
  const viz = await instance();
  const engine = options.layout ?? 'dot';
  if (!viz.engines.includes(engine))
    return {
      failure: 'unsupported',
      reason: `there is no layout "${engine}"; use ${viz.engines.join(', ')}`,
    };
  // Defaults that are passed as options would override the graph's own.
  const font = /\bfontname\b/.test(source) ? {} : FONT;
  const result = viz.render(source, {
    format: 'svg',
    engine,
    graphAttributes: font,
    nodeAttributes: font,
    edgeAttributes: font,
  });
  const messages = result.errors.map(({ message }) => message.trim());
  const errors = result.errors.filter(({ level }) => level === 'error').map(({ message }) => message.trim());
  if (messages.some((message) => /No or improper (?:image|shapefile)|No such file/.test(message)))
    return { failure: 'unsupported', reason: 'Galley cannot put image files into a graph' };
  if (result.status === 'success' && errors.length === 0) return toPicture(fitText(result.output));
  const [reason = 'there is no graph'] = errors;
  if (/^Layout type|not built with/i.test(reason)) return { failure: 'unsupported', reason };
  return {
    failure: 'invalid',
    reason: reason.replace(/ in line \d+/, ''),
    line: lineOf(reason, messages, source),
  };
}

/** A fault in an HTML label has its line within the label. The next message names the label's owner. */
function lineOf(reason: string, messages: readonly string[], source: string): number | undefined {
  const line = Number(/ in line (\d+)/.exec(reason)?.[1]) || undefined;
  const label = messages
    .map((message) => /in label of (?:node|graph|edge) (\S+)/.exec(message)?.[1])
    .find(Boolean);
  if (label === undefined) return line;
  const lines = source.split('\n');
  const startsLabel = (text = ''): boolean => /=\s*</.test(text);
  const sameLine = lines.findIndex((text) => text.includes(label) && startsLabel(text));
  const owner =
    sameLine >= 0
      ? sameLine
      : lines.findIndex((text, index) => startsLabel(text) && lines[index - 1]?.includes(label));
  return owner < 0 ? undefined : owner + (line ?? 1);
}
