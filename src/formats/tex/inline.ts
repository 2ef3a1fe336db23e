import { roleStyles } from '../document/colors.js';
import { copyOf } from '../document/content.js';
import type { Content } from '../document/model.js';
import { type IndexTerm, type Inline, type InlineStyle, wordsOf } from '../inline/model.js';
import { anchorFor, type TexContext } from './context.js';
import { escapeAddress, escapeText } from './escape.js';
import { inlineFormula } from './formulas.js';

const COMMANDS: Partial<Record<InlineStyle, string>> = {
  strong: 'textbf',
  emphasis: 'emph',
  code: 'texttt',
  key: 'key',
  button: 'button',
  super: 'textsuperscript',
  sub: 'textsubscript',
  '.big': 'bigtext',
  '.lead': 'bigtext',
  '.small': 'smalltext',
};

/** These commands make a box, which cannot break. So they are applied to each word. */
const WORD_COMMANDS: Partial<Record<InlineStyle, string>> = {
  mark: 'marked',
  '.underline': 'underline',
  '.line-through': 'struck',
};

/** hyperref would make `run:` start a program, and the others mean nothing on paper. */
const UNSAFE_ADDRESS = /^\s*(?:run|javascript|data|gsview):|^.{2000}/is;
const LONG_WORD = /\S{24,}/g;
const ROLES = roleStyles();

export function writeInline(
  content: Content,
  context: TexContext,
  wordCommands: readonly string[] = [],
): string {
  return content.map((inline) => writeOne(inline, context, wordCommands)).join('');
}

/** For the contents, a running head or the index. */
export function writeCopy(content: Content, context: TexContext): string {
  return writeInline(copyOf(content), context);
}

function writeOne(inline: Inline, context: TexContext, wordCommands: readonly string[]): string {
  const { state } = context;
  switch (inline.kind) {
    case 'text':
      return writeText(inline.text, context, wordCommands);
    case 'line-break':
      return context.codeSpaces ? '' : '\\newline\n';
    case 'styled': {
      const perWord = inline.styles.flatMap((style) => WORD_COMMANDS[style] ?? []);
      const inner = writeInline(inline.children, context, [...wordCommands, ...perWord]);
      return inline.styles.reduceRight((tex, style) => applyStyle(tex, style, context), inner);
    }
    case 'link':
      return writeLink(inline.address, writeInline(inline.children, context, wordCommands), context);
    case 'anchor':
      return anchorFor(inline.id, state);
    case 'image':
      return writeLink(inline.attributes.link ?? 'self', state.images.include(inline.attributes), context);
    case 'callout':
      return `\\callout{${escapeText(inline.number)}}`;
    case 'footnote':
      return writeFootnote(inline.name, context);
    case 'formula':
      return inlineFormula(inline);
    case 'index-term':
      return writeIndexTerm(inline, context);
    default:
      return '';
  }
}

function writeText(text: string, { codeSpaces }: TexContext, wordCommands: readonly string[]): string {
  // TeX breaks no path or address by itself, and would let it run off the page.
  const breakable = text.replace(LONG_WORD, (word) =>
    word.replace(/[/._?&=,;:\\|-]+(?=.)|[^/._?&=,;:\\|-]{24}(?=.)/gu, '$&\u200b'),
  );
  const parts = wordCommands.length > 0 ? breakable.split(/( +|\u200b)/) : [breakable];
  return parts
    .map((part) => {
      const tex = codeSpaces === 'escaped' ? escapeText(part).replaceAll(' ', '\\ ') : escapeText(part);
      if (/^ *$|^\u200b$/.test(part)) return tex;
      return wordCommands.reduce((inner, command) => `\\${command}{${inner}}`, tex);
    })
    .join('')
    .replace(/[-<>,]$/, codeSpaces ? '$&{}' : '$&');
}

/** The macro for a role with a look of its own, such as `\TokenKeyword` or `\RoleRed`. */
export function roleMacro(role: string): string {
  const name = role.startsWith('token-') ? role : `role-${role}`;
  return `\\${name.replace(/(?:^|-)(.)/g, (_, initial: string) => initial.toUpperCase())}`;
}

function applyStyle(tex: string, style: InlineStyle, { state }: TexContext): string {
  const command = COMMANDS[style];
  if (command) return `\\${command}{${tex}}`;
  const role = style.slice(1);
  if (!style.startsWith('.') || !ROLES.has(role) || role === 'token-punctuation') return tex;
  state.roles.add(role);
  return `${roleMacro(role)}{${tex}}`;
}

function writeLink(address: string, tex: string, { state }: TexContext): string {
  if (address.startsWith('#')) {
    const label = state.labels.get(address.slice(1));
    return label ? `\\hyperref[${label}]{${tex}}` : tex;
  }
  return address === 'self' || UNSAFE_ADDRESS.test(address)
    ? tex
    : `\\href{${escapeAddress(address)}}{${tex}}`;
}

function writeFootnote(name: string, context: TexContext): string {
  const { footnotes, document } = context.state;
  const known = footnotes.get(name);
  const content = document.footnotes.get(name);
  if (known || !content) return known ? `\\footnotemark[${known}]` : '';
  const number = footnotes.size + 1;
  footnotes.set(name, number);
  const late = context.lateFootnotes;
  const text = writeInline(content, { ...context, codeSpaces: undefined, lateFootnotes: late ?? [] });
  if (!late) {
    // The marks of late footnotes do not move LaTeX's counter.
    const isInStep = (context.state.counters.get('footnote') ?? 0) === number - 1;
    context.state.counters.set('footnote', number);
    return `${isInStep ? '' : `\\setcounter{footnote}{${number - 1}}`}\\footnote{${text}}`;
  }
  late.push(`\\footnotetext[${number}]{${text}}`);
  return `\\footnotemark[${number}]`;
}

function writeIndexTerm({ levels, see, seeAlso }: IndexTerm, context: TexContext): string {
  const inIndex = { ...context, codeSpaces: undefined };
  // makeindex gives !, @, " and | a meaning, and counts braces even after a backslash.
  const quote = (tex: string): string =>
    tex
      .replace(/\\[{}]/g, (brace) => (brace === '\\{' ? '\\textbraceleft{}' : '\\textbraceright{}'))
      .replace(/\\?\|/g, (bar) => (bar === '|' ? '\\ensuremath{\\vert}' : '\\Vert '))
      .replace(/[!@"]/g, '"$&');
  const shown = (term: Content): string => quote(writeCopy(term, inIndex));
  const level = (term: Content): string => {
    const key = wordsOf(term)
      .normalize('NFD')
      .replace(/[^a-z\d .-]/gi, '')
      .trim();
    return key === '' || key === shown(term) ? shown(term) : `${key}@${shown(term)}`;
  };
  const entry = levels.slice(0, 3).map(level).join('!');
  const places = see.length > 0 ? see.map((term) => `|see{${shown(term)}}`) : [''];
  const others = seeAlso.map((term) => `|seealso{${shown(term)}}`);
  return [...places, ...others].map((ending) => `\\index{${entry}${ending}}`).join('');
}
