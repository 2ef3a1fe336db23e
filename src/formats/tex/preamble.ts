import { roleStyles } from '../document/colors.js';
import type { Content, PrintDocument } from '../document/model.js';
import { wordsOf } from '../inline/model.js';
import { type TexContext, withLateFootnotes } from './context.js';
import { escapeText } from './escape.js';
import { roleMacro, writeInline } from './inline.js';
import { MACROS, PACKAGES } from './macros.js';

/** LaTeX's names for its fixed words, with the attributes that hold them in the manual's language. */
const NAMES = [
  ['contentsname', 'toc-title'],
  ['figurename', 'figure-caption'],
  ['tablename', 'table-caption'],
  ['appendixname', 'appendix-caption'],
  ['partname', 'part-signifier', 'part-refsig'],
  ['chaptername', 'chapter-signifier', 'chapter-refsig'],
  ['seename', 'index-see-label'],
  ['alsoname', 'index-see-also-label'],
] as const;

/** All but the declarations of characters, which depend on what is written here too. */
export function writePreamble(document: PrintDocument, roles: ReadonlySet<string>): string {
  const { isBook, page, language, blocks } = document;
  const size = Math.min(12, Math.max(10, Math.round(page.fontSize)));
  const lengths = { paperwidth: page.paper.width, paperheight: page.paper.height, ...page.margins };
  const geometry = Object.entries(lengths).map(([name, points]) => `${name}=${Number(points.toFixed(1))}bp`);
  const contents = blocks.find((block) => block.kind === 'contents');
  const levels = (contents?.kind === 'contents' ? contents.levels : 2) - Number(isBook);
  const continuous = ['figure', 'table', 'footnote'].map(
    (counter) => `\\counterwithout{${counter}}{chapter}`,
  );
  const plain = (content: Content | undefined): string => escapeText(wordsOf(content ?? []));
  return [
    '% Made by Galley. Run pdflatex (or latex), then makeindex, then pdflatex twice more.',
    `\\documentclass[${size}pt,oneside]{${isBook ? 'book' : 'article'}}`,
    PACKAGES,
    `\\usepackage[${geometry.join(',')}]{geometry}`,
    `\\usepackage[unicode,colorlinks,allcolors=accent,breaklinks,hyperfootnotes=false,pdflang=${language}]{hyperref}`,
    '',
    MACROS,
    '',
    ...[...roles].sort().map(defineRole),
    ...defineNames(document),
    ...(isBook ? continuous : []),
    `\\setcounter{tocdepth}{${levels}}`,
    ...(language.startsWith('en') ? [] : [`\\AtBeginDocument{\\hyphenateas{${englishName(language)}}}`]),
    `\\AtBeginDocument{\\hypersetup{pdftitle={${plain(document.title)}},`,
    `  pdfauthor={${document.authors.map(({ name }) => plain(name)).join(', ')}}}}`,
  ].join('\n');
}

function englishName(language: string): string {
  const [code = ''] = language.toLowerCase().split('-');
  const name = new Intl.DisplayNames('en', { type: 'language' }).of(code) ?? code;
  return name.toLowerCase().replace(/[^a-z].*/, '');
}

function defineRole(role: string): string {
  const { color = '#000000', bold, italic } = roleStyles().get(role) ?? {};
  const shape = (bold ? '\\bfseries' : '') + (italic ? '\\itshape' : '');
  return `\\DeclareRobustCommand{${roleMacro(role)}}[1]{\\textcolor[HTML]{${color.slice(1).toUpperCase()}}{${shape}#1}}`;
}

function defineNames({ attributes, isBook }: PrintDocument): string[] {
  return NAMES.flatMap(([command, ...names]) => {
    const word = names.map((name) => attributes.get(name)).find(Boolean);
    return word && (isBook || command !== 'chaptername')
      ? `\\renewcommand{\\${command}}{${escapeText(word)}}`
      : [];
  });
}

export function writeTitle(context: TexContext): string {
  const { title, subtitle, authors, revision, isBook } = context.state.document;
  if (!title) return '';
  return withLateFootnotes(context, (inner) => {
    const write = (content: Content): string => writeInline(content, inner);
    const people = authors.map(
      ({ name, email }) => write(name) + (email.length > 0 ? `\\\\\n\\small ${write(email)}` : ''),
    );
    return [
      `\\title{\\leavevmode ${write(title)}${subtitle ? `\\\\[1ex]\n\\Large ${write(subtitle)}` : ''}}`,
      `\\author{${people.map((person) => `{}${person}`).join(' \\and\n')}}`,
      `\\date{${revision.map((part) => `{${write(part)}}`).join('\\endgraf\n')}}`,
      // A book's title page would be a second page 1.
      isBook ? '\\pagenumbering{Alph}\\maketitle\\pagenumbering{arabic}' : '\\maketitle',
    ].join('\n');
  });
}
