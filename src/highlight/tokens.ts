import type { TokenKind } from '../config/highlight-names.js';

/** A stretch of code of one kind. */
export interface Token {
  readonly start: number;
  readonly end: number;
  readonly kind: TokenKind;
  /** Whether it lies in a string literal, as an escape may. */
  readonly isInString: boolean;
}

/** The tokens of some code, in order and never overlapping. Plain code lies between them. */
export type Tokenizer = (code: string) => readonly Token[];
