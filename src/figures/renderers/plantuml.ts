import { textContent } from 'domutils';
import type { Drawing, DrawRequest, Failure } from '../drawing.js';
import { fitText } from '../measure-text.js';
import { findElements, parseSvg, toPicture } from '../svg.js';
import { withBrowserGlobals } from './plantuml-browser.js';

/** First lines of the kinds of diagram that PlantUML's Java build has, and its JavaScript build may lack. */
const OTHER_KINDS =
  /^\s*(?:salt|nwdiag\b.*|listsprites?|listfonts.*|stdlib.*|help\b.*|license|version|colors.*|sudoku.*)\s*$/;

export async function draw({ source }: DrawRequest): Promise<Drawing> {
  const lines = source.split('\n');
  // This build leaves a formula out without a word.
  const formula = lines.findIndex((line) => /<(math|latex)>.*<\/\1>/.test(line));
  if (formula >= 0)
    return { failure: 'unsupported', reason: 'Galley cannot put formulas into it', line: formula + 1 };
  const svg = await withBrowserGlobals(async () => {
    const { renderToString } = await import('@plantuml/core');
    return new Promise<string>((resolve, reject) =>
      renderToString(lines, resolve, (message) => reject(new Error(message.replace(/^java\.[\w.]+: /, '')))),
    );
  });
  const root = parseSvg(svg);
  const texts = root
    ? findElements(root, 'text').map((text) => textContent(text).replaceAll('\u00a0', ' ').trim())
    : [];
  // PlantUML laid all text out by `measureText`, whatever font it names.
  return findFailure(texts, lines) ?? toPicture(fitText(root ?? svg, { inAnyFont: true }));
}

/** PlantUML reports a fault by drawing a picture of its message. */
function findFailure(texts: readonly string[], lines: readonly string[]): Failure | undefined {
  const [first = '', second = ''] = texts;
  const position = /^\[From .*\(line (\d+)\) \]$/.exec(second);
  if (first.startsWith('PlantUML ') && position) {
    const line = Number(position[1]);
    if (OTHER_KINDS.test(lines[line - 1] ?? ''))
      return {
        failure: 'unsupported',
        reason: "PlantUML's JavaScript build lacks this kind of diagram",
        line,
      };
    const reason = (texts.at(-1) ?? '')
      .replace(/ \(Assumed diagram type: .*/, '')
      .replace('Syntax Error?', 'syntax error');
    return {
      failure: /^Cannot (?:load|include|import)|^Fatal/.test(reason) ? 'unsupported' : 'invalid',
      reason,
      line,
    };
  }
  if (first.startsWith('Diagram not supported by this release'))
    return { failure: 'unsupported', reason: `PlantUML's JavaScript build lacks ${lines[0]}` };
  if (/^An error has occurr?ed/.test(first)) return { failure: 'unsupported', reason: first };
  if (texts.length === 1 && first.startsWith('Your data does not sound like'))
    return { failure: lines[0] === '@startjson' ? 'invalid' : 'unsupported', reason: first };
  if (texts.some((text) => text.startsWith('[img TBD')))
    return {
      failure: 'unsupported',
      reason: 'Galley cannot put image files into it',
      line: lines.findIndex((line) => line.includes('<img')) + 1,
    };
  return undefined;
}
