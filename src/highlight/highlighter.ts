import type { AbstractBlock, Document } from '@asciidoctor/core';
import type { RenderJob } from '../asciidoc/job.js';
import { isThemeName } from '../config/highlight-names.js';
import { type Grammar, loadGrammars } from './grammars.js';
import { cutIntoLines, highlightedLines, type Piece, type Run } from './lines.js';
import { loadThemes, shippedTheme, type Theme } from './themes.js';

export interface CodeLine<T extends Piece> {
  readonly number: number | undefined;
  readonly highlighted: boolean;
  readonly runs: readonly Run<T>[];
}

interface CodeBlock<T extends Piece> {
  readonly theme: Theme;
  readonly lines: readonly CodeLine<T>[];
}

export interface Highlighter {
  /** A listing or literal block as lines of styled runs. The pieces are its converted content. */
  layOut<T extends Piece>(node: AbstractBlock, pieces: readonly T[]): CodeBlock<T>;
  /** The theme that a block has for a role of its own, such as `gametranscript`. */
  themeByRole(node: AbstractBlock): Theme | undefined;
  /** The role that gave it that theme. */
  themedRole(node: AbstractBlock): string | undefined;
  themeOf(node: AbstractBlock): Theme;
}

/** The attributes with which documents pick a style of another highlighter, and the styles that are dark. */
const STYLE_ATTRIBUTES = ['rouge-style', 'pygments-style', 'highlightjs-theme'];
const DARK_STYLE =
  /dark|night|black|dracula|mono[kl]ai|molokai|nord|obsidian|zenburn|^(native|fruity|vim|material|gruvbox|thankful_eyes|tulip|agate|vs2015)$/;

export async function openHighlighter(
  job: Pick<RenderJob, 'files' | 'config' | 'manual'>,
  document: Document,
): Promise<Highlighter> {
  const grammars = await loadGrammars(job);
  const themes = await loadThemes(job);
  const isOff =
    job.manual.attributes['source-highlighter'] === null ||
    attribute(document, 'source-highlighter') === 'none';
  const isDark = STYLE_ATTRIBUTES.some((name) => DARK_STYLE.test(attribute(document, name)));
  const defaultTheme = themes.get('default') ?? shippedTheme(isDark ? 'dark' : 'default');

  const grammarOf = (node: AbstractBlock): Grammar | undefined =>
    isSource(node) ? grammars.named(attribute(node, 'language')) : undefined;

  const themeFor = (node: AbstractBlock, role: string): Theme | undefined => {
    const name = new Map(Object.entries(grammarOf(node)?.themes ?? {})).get(role) ?? role;
    return themes.get(role) ?? (isThemeName(name) ? shippedTheme(name) : undefined);
  };
  const themedRole = (node: AbstractBlock): string | undefined =>
    node.getRoles().find((role) => role !== 'default' && themeFor(node, role));
  const themeByRole = (node: AbstractBlock): Theme | undefined => {
    const role = themedRole(node);
    return role === undefined ? undefined : themeFor(node, role);
  };
  const themeOf = (node: AbstractBlock): Theme =>
    themeByRole(node) ?? (isSource(node) ? defaultTheme : shippedTheme('default'));

  return {
    themeByRole,
    themedRole,
    themeOf,
    layOut<T extends Piece>(node: AbstractBlock, pieces: readonly T[]): CodeBlock<T> {
      const tokens = isOff ? [] : (grammarOf(node)?.tokenize(pieces.map(({ text }) => text).join('')) ?? []);
      const isNumbered = isSource(node) && node.hasOption('linenums');
      const first = isNumbered ? Math.max(1, Number.parseInt(attribute(node, 'start'), 10) || 1) : 1;
      const isHighlighted = highlightedLines(isSource(node) ? attribute(node, 'highlight') : '');
      const lines = cutIntoLines(pieces, tokens).map((runs, index) => ({
        number: isNumbered ? first + index : undefined,
        highlighted: isHighlighted(first + index),
        runs,
      }));
      return { theme: themeOf(node), lines };
    },
  };
}

export function isSource(node: AbstractBlock): boolean {
  return node.getContext() === 'listing' && node.getStyle() === 'source';
}

function attribute(node: AbstractBlock, name: string): string {
  return String(node.getAttribute(name) ?? '');
}
