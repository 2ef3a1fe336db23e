import { printable } from './printable.js';

// A repository's text inside GitHub's Markdown, where it must stay text.

/**
 * What GitHub acts on after it has parsed the Markdown, so that no escape helps: mentions, references to
 * issues, addresses, emoji and mathematics. It leaves them alone only in code.
 */
const LIVE = /@\w|#\d|\bGH-\d|:\/\/|www\.|:[\w+-]+:|\$/i;

/** Text for a paragraph, a heading or a list item. */
export function inlineText(text: string): string {
  return byWord(text, codeSpan, escapeMarkdown)
    .replace(/^[#+=-]/, '\\$&')
    .replace(/^(\d+)([.)])/, '$1\\$2');
}

export function inlineCode(text: string): string {
  return codeSpan(printable(text));
}

function codeSpan(code: string): string {
  const ticks = '`'.repeat(longestTicks(code) + 1);
  const padding = /^[` ]|[` ]$|^$/.test(code) ? ' ' : '';
  return `${ticks}${padding}${code}${padding}${ticks}`;
}

/** A code block whose fence is longer than any in the text. */
export function fenced(text: string, language = 'text'): string {
  const fence = '`'.repeat(Math.max(3, longestTicks(text) + 1));
  return [fence + language, ...text.split(/\r?\n/).map(printable), fence].join('\n');
}

/** Text inside an HTML block such as `<summary>`, where Markdown is not parsed. */
export function htmlText(text: string): string {
  return byWord(text, codeElement, escapeHtml);
}

export function htmlCode(text: string): string {
  return codeElement(printable(text));
}

function codeElement(code: string): string {
  return `<code>${escapeHtml(code)}</code>`;
}

/** A link. The label is Markdown already. */
export function link(label: string, url: string): string {
  const target = url.replace(/[\s()<>\\`]/g, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
  return `[${label}](${target})`;
}

function byWord(text: string, asCode: (word: string) => string, asText: (word: string) => string): string {
  return printable(text.trim().replace(/[ \t\r\n]+/g, ' '))
    .split(' ')
    .map((word) => {
      if (!LIVE.test(word)) return asText(word);
      // The sentence's own punctuation stays outside the code.
      const [, before = '', core = '', after = ''] = /^(["(]{0,2})(.*?)([").,;?]{0,3})$/s.exec(word) ?? [];
      return before + asCode(core) + after;
    })
    .join(' ');
}

function escapeMarkdown(word: string): string {
  // An underscore between two letters is never emphasis, and file names are full of them.
  return word.replace(/[\\`*[\]|~&<>]|(?<![a-z\d])_|_(?![a-z\d])/gi, (character) =>
    '&<>`'.includes(character) ? escapeHtml(character) : `\\${character}`,
  );
}

function escapeHtml(text: string): string {
  const names: Readonly<Record<string, string>> = { '&': 'amp', '<': 'lt', '>': 'gt' };
  return text.replace(/[&<>@`]/g, (character) => `&${names[character] ?? `#${character.charCodeAt(0)}`};`);
}

function longestTicks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}
