import { type Inline, type InlineStyle, wordsOf } from '../inline/model.js';
import type { Run } from './blocks.js';

type Style = Omit<Run, 'text'> & { readonly keepsSpaces?: boolean };

const BOLD: readonly InlineStyle[] = ['strong', 'code', 'key', 'button'];

/** Inline content as runs, with white space collapsed as a browser would. */
export function runsOf(inlines: readonly Inline[], style: Style = {}): Run[] {
  const runs: Run[] = [];
  let spaces: Run | undefined;
  for (const run of rawRuns(inlines, style)) {
    for (const text of run.text.match(/ +|\n|[^ \n]+/g) ?? []) {
      const isAtLineStart = (runs.at(-1)?.text ?? '\n') === '\n';
      if (text.startsWith(' ')) {
        spaces = isAtLineStart ? undefined : { ...run, text: ' ' };
        continue;
      }
      if (spaces && text !== '\n') runs.push(spaces);
      runs.push({ ...run, text });
      spaces = undefined;
    }
  }
  while (runs.at(-1)?.text === '\n') runs.pop();
  return runs;
}

/** The text of a code block, with all its white space. */
export function codeOf(inlines: readonly Inline[]): string {
  return rawRuns(inlines, { keepsSpaces: true })
    .map(({ text }) => text)
    .join('')
    .replaceAll('\u00a0', ' ');
}

function rawRuns(inlines: readonly Inline[], style: Style): Run[] {
  return inlines.flatMap((inline) => runsOfInline(inline, style));
}

function runsOfInline(inline: Inline, outer: Style): Run[] {
  const run = (text: string): Run => ({ text, bold: outer.bold, italic: outer.italic });
  switch (inline.kind) {
    case 'text': {
      const text = inline.text.replace(/[\u200b\r]/g, '').replaceAll('\u2009', ' ');
      return [run(outer.keepsSpaces ? text.replaceAll(' ', '\u00a0') : text.replace(/[\t\n]/g, ' '))];
    }
    case 'line-break':
      return [run('\n')];
    case 'image':
      return inline.attributes.alt ? [run(`[${inline.attributes.alt}]`)] : [];
    case 'styled': {
      const { styles, children } = inline;
      const inner = rawRuns(children, {
        bold: outer.bold || styles.some((style) => BOLD.includes(style)),
        italic: outer.italic || styles.includes('emphasis'),
        keepsSpaces: outer.keepsSpaces || styles.includes('.pre-wrap'),
      });
      if (styles.includes('super')) return [run('^'), ...inner];
      return styles.includes('button') || styles.includes('.button') ? [run('['), ...inner, run(']')] : inner;
    }
    case 'link': {
      const address = inline.address.replace(/^mailto:/, '');
      const isSpeltOut = address !== '' && !address.startsWith('#') && address !== wordsOf(inline.children);
      return [...rawRuns(inline.children, outer), run(isSpeltOut ? ` <${address}>` : '')];
    }
    case 'element':
      return inline.address === undefined ? rawRuns(inline.children, outer) : [run(`<${inline.address}>`)];
    case 'footnote-mark':
      return rawRuns(inline.children, outer);
    default:
      // These formats are made from a whole page, in which footnotes, formulas and the like are already text.
      return [];
  }
}
