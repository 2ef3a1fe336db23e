import type { AbstractBlock, AbstractNode, Document } from '@asciidoctor/core';

// Members of Asciidoctor's nodes that its types leave out. test/asciidoc/internals.slow.test.ts fails if one is renamed.

interface Substitutor {
  applySubs(text: string, subs?: readonly string[]): Promise<string>;
  resolveSubs(names: string, type: 'block'): string[] | null;
  restorePassthroughs(text: string): Promise<string>;
}

export interface TableCell extends AbstractBlock {
  readonly colspan: number | null;
  readonly rowspan: number | null;
  readonly text: string | null;
  readonly innerDocument: Document | null;
  source(): string | null;
}

/** The package exports neither the class nor a type. */
export interface Table extends AbstractBlock {
  readonly rows: Readonly<Record<'head' | 'body' | 'foot', readonly TableCell[][]>>;
  readonly columns: readonly AbstractNode[];
}

/** Converts inline AsciiDoc as if it stood in the node, with the normal substitutions or the given ones. */
export function applySubstitutions(
  node: AbstractNode,
  text: string,
  subs?: readonly string[],
): Promise<string> {
  return (node as AbstractNode & Substitutor).applySubs(text, subs);
}

/** The same, for substitutions as a `subs` attribute writes them. */
export function applyNamedSubstitutions(node: AbstractNode, text: string, names: string): Promise<string> {
  return applySubstitutions(
    node,
    text,
    (node as AbstractNode & Substitutor).resolveSubs(names, 'block') ?? [],
  );
}

/** Puts passthroughs back in the place of their placeholders, while the node's text is being converted. */
export function restorePassthroughs(node: AbstractNode, text: string): Promise<string> {
  return (node as AbstractNode & Substitutor).restorePassthroughs(text);
}

/** A node's title before any substitution. */
export function rawTitleOf(node: AbstractNode): string | undefined {
  return (node as { readonly rawTitle?: string | null }).rawTitle ?? undefined;
}

/** The value that `{set:cellbgcolor}` had at a table cell. */
export function cellBackgroundOf(cell: AbstractNode): string | undefined {
  return (cell as { readonly _cellbgcolor?: string })._cellbgcolor;
}

/** Gives a document a highlighter without registering it for the whole process. */
export function setSyntaxHighlighter(document: AbstractNode, adapter: object): void {
  Object.assign(document, { syntaxHighlighter: adapter });
}
