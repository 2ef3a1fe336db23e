import { type AnyNode, type Element, isTag, isText } from 'domhandler';
import { elementsIn, hasClass, wordsOf } from '../html/dom.js';
import type { Run } from './blocks.js';

type Style = Omit<Run, 'text'> & { readonly keepsSpaces?: boolean };

const UNSEEN = new Set(['script', 'style', 'template', 'colgroup']);
const MEDIA = new Set(['audio', 'video', 'iframe']);

/** Inline HTML as runs, with white space collapsed as a browser would. */
export function runsOf(nodes: readonly AnyNode[], style: Style = {}): Run[] {
  const runs: Run[] = [];
  let spaces: Run | undefined;
  for (const run of nodes.flatMap((node) => rawRuns(node, style))) {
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

/** The text of a `<pre>`, with all its white space. */
export function codeOf(pre: Element): string {
  return rawRuns(pre, { keepsSpaces: true })
    .map(({ text }) => text)
    .join('')
    .replaceAll('\u00a0', ' ');
}

function rawRuns(node: AnyNode, outer: Style): Run[] {
  const run = (text: string): Run => ({ text, bold: outer.bold, italic: outer.italic });
  if (isText(node)) {
    const text = node.data.replace(/[\u200b\r]/g, '').replaceAll('\u2009', ' ');
    return [run(outer.keepsSpaces ? text.replaceAll(' ', '\u00a0') : text.replace(/[\t\n]/g, ' '))];
  }
  if (!isTag(node) || UNSEEN.has(node.name)) return [];
  const { name, attribs } = node;
  if (name === 'br') return [run('\n')];
  if (name === 'img') return attribs.alt ? [run(`[${attribs.alt}]`)] : [];
  if (MEDIA.has(name))
    return [run(`<${attribs.src ?? elementsIn(node, ['source'])[0]?.attribs.src ?? name}>`)];

  const style: Style = {
    bold: outer.bold || /^(?:b|strong|code|kbd|th)$/.test(name),
    italic: outer.italic || /^(?:i|em|cite|var)$/.test(name),
    keepsSpaces: outer.keepsSpaces || hasClass(node, 'pre-wrap'),
  };
  const inner = node.children.flatMap((child) => rawRuns(child, style));
  const [before, after] = surroundings(node);
  return [run(before), ...inner, run(after)];
}

/** What stands in for a look that plain text cannot give. */
function surroundings(element: Element): [before: string, after: string] {
  const { name, attribs } = element;
  if (name === 'sup' && !attribs.class?.startsWith('footnote')) return ['^', ''];
  if (hasClass(element, 'button')) return ['[', ']'];
  const address = name === 'a' ? attribs.href?.replace(/^mailto:/, '') : undefined;
  return address && !address.startsWith('#') && address !== wordsOf(element)
    ? ['', ` <${address}>`]
    : ['', ''];
}
