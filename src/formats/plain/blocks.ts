/** Words in one style. A `\n` is a line break; all other white space is a single space, or a no-break one. */
export interface Run {
  readonly text: string;
  readonly bold?: boolean;
  readonly italic?: boolean;
}

export interface Cell {
  readonly blocks: readonly PlainBlock[];
  readonly colspan: number;
  readonly rowspan: number;
  readonly align: 'left' | 'center' | 'right';
}

export interface Table {
  readonly kind: 'table';
  readonly rows: readonly (readonly Cell[])[];
  readonly hasHead: boolean;
}

/** The little that a terminal can show, from which both text and man pages are written. */
export type PlainBlock =
  | { readonly kind: 'heading'; readonly level: number; readonly runs: readonly Run[] }
  | { readonly kind: 'paragraph'; readonly runs: readonly Run[] }
  | { readonly kind: 'code'; readonly text: string }
  /** One item of a list, beside its bullet or number. */
  | {
      readonly kind: 'item';
      readonly marker: string;
      readonly blocks: readonly PlainBlock[];
      readonly startsList?: boolean;
    }
  /** Indented blocks under a term or a label, which may be empty. */
  | { readonly kind: 'indented'; readonly runs: readonly Run[]; readonly blocks: readonly PlainBlock[] }
  | Table;

export function textOf(runs: readonly Run[]): string {
  return runs.map(({ text }) => text).join('');
}
