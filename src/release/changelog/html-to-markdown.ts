import { type ChildNode, type Element, isTag, isText } from 'domhandler';
import { findAll, textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';
import { fenced, inlineCode, link } from '../../core/markdown.js';
import { hasClass } from '../../formats/html/dom.js';
import { agreesWithTag } from '../version.js';
import { readReleaseTitle } from './parse.js';

// GitHub shows release notes as Markdown, so a section of an AsciiDoc changelog is converted from its HTML.

const HEADING = /^h[1-6]$/;
const INLINE = new Set('a b br code del em i img kbd mark s samp small span strong sub sup u'.split(' '));
const MARKS: Readonly<Record<string, string>> = {
  strong: '**',
  b: '**',
  em: '*',
  i: '*',
  del: '~~',
  s: '~~',
};
const KEPT_TAGS = new Set(['kbd', 'sub', 'sup']);
const SKIPPED = new Set(['script', 'style', 'button', 'svg']);

/** The Markdown for the section of a page whose title names the tag's version. */
export function convertReleaseSection(page: string, tag: string): string | undefined {
  const heading = findAll(({ name }) => /^h[2-6]$/.test(name), parseDocument(page).children).find(
    (element) => {
      const version = readReleaseTitle(textContent(element).trim())?.version;
      return version && agreesWithTag(version.text, tag);
    },
  );
  const siblings = heading?.parent?.children ?? [];
  return heading && convertBlocks(siblings.slice(siblings.indexOf(heading) + 1)).join('\n\n');
}

function convertBlocks(nodes: readonly ChildNode[]): string[] {
  const blocks: string[] = [];
  let run: ChildNode[] = [];
  const endRun = (): void => {
    blocks.push(convertLine(run));
    run = [];
  };
  for (const node of nodes) {
    if (isTag(node) && !INLINE.has(node.name)) {
      endRun();
      blocks.push(...convertBlock(node));
    } else run.push(node);
  }
  endRun();
  return blocks.filter(Boolean);
}

function convertBlock(element: Element): string[] {
  const { name, children } = element;
  if (SKIPPED.has(name)) return [];
  if (HEADING.test(name)) return [`${'#'.repeat(Number(name[1]))} ${convertLine(children)}`];
  if (name === 'dt' || hasClass(element, 'title')) return [wrap(convertLine(children), '**')];
  if (name === 'ul' || name === 'ol') return [convertList(element)];
  if (name === 'pre')
    return [
      fenced(
        textContent(element),
        find(element, 'code')[0]?.attribs['data-lang']?.replace(/[^\w+#-]/g, '') ?? '',
      ),
    ];
  if (name === 'blockquote' || hasClass(element, 'admonitionblock'))
    return [convertBlocks(children).join('\n\n').replace(/^/gm, '> ').replace(/^> $/gm, '>')];
  if (name === 'table' && hasClass(element, 'tableblock')) return [convertTable(element)];
  return name === 'hr' ? ['---'] : convertBlocks(children);
}

function convertList(list: Element): string {
  const items = list.children.filter(isTag).map((item, index) => {
    const marker = list.name === 'ol' ? `${Number(list.attribs.start ?? 1) + index}. ` : '- ';
    const text = convertBlocks(item.children).reduce(
      (all, block) => (all ? `${all}\n${block.startsWith('- ') ? '' : '\n'}${block}` : block),
      '',
    );
    return marker + text.replace(/\n(?=.)/g, `\n${' '.repeat(marker.length)}`);
  });
  return items.join('\n');
}

function convertTable(table: Element): string {
  const rows = find(table, 'tr').map((row) =>
    row.children.filter(isTag).map((cell) =>
      convertBlocks(cell.children)
        .join(' ')
        .replaceAll('\n', ' ')
        .replace(/(?<!\\)\|/g, '\\|'),
    ),
  );
  const blank = Array.from({ length: Math.max(1, ...rows.map(({ length }) => length)) }, () => '');
  const head = (find(table, 'thead').length > 0 && rows.shift()) || [];
  const all = [blank.map((_, index) => head[index] ?? ''), blank.map(() => '---'), ...rows];
  return all.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function convertLine(nodes: readonly ChildNode[]): string {
  return convertInline(nodes)
    .trim()
    .replace(/^(?:[+=-]|#(?!\d))/, '\\$&')
    .replace(/^(\d+)([.)] )/, '$1\\$2');
}

/** People wrote this text for readers, so a reference such as #12 stays one. */
function convertInline(nodes: readonly ChildNode[]): string {
  return nodes
    .map((node) => {
      if (isText(node))
        return node.data
          .replace(/[ \t\r\n]+/g, ' ')
          .replace(/[\\`*[\]|~<]|&(?=#?\w+;)|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&');
      if (!isTag(node) || SKIPPED.has(node.name)) return '';
      const { name, attribs, children } = node;
      if (name === 'code') return inlineCode(textContent(node).replace(/\s+/g, ' '));
      if (name === 'br') return '<br>';
      const text =
        name === 'img' ? (attribs.alt ?? '').replace(/[^\p{L}\d .,-]/gu, '') : convertInline(children);
      const address = attribs.href ?? attribs.src ?? '';
      // An address within the manual leads nowhere on GitHub.
      if (/^(?:https?:\/\/|mailto:)/.test(address)) return (name === 'img' ? '!' : '') + link(text, address);
      return KEPT_TAGS.has(name) ? `<${name}>${text}</${name}>` : wrap(text, MARKS[name] ?? '');
    })
    .join('');
}

/** Markdown allows no space just inside a mark. */
function wrap(text: string, mark: string): string {
  return text.replace(/\S(?:.*\S)?/s, (inner) => mark + inner + mark);
}

function find(element: Element, name: string): Element[] {
  return findAll((other) => other.name === name, element.children);
}
