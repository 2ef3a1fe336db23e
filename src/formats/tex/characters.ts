// `latex` and `pdflatex` stop at a character that their fonts lack. So each one is declared in the preamble.
import { MATH_SYMBOLS } from './symbols.js';

/** What LaTeX's font encodings T1 and TS1 have. */
const KNOWN =
  /[\0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e\u0192\u0218-\u021b\u02c7\u02d8\u02d9\u02db\u02dd\u0e3f\u1e9e\u2010-\u2016\u2018-\u201a\u201c-\u201e\u2020-\u2022\u2026\u2030\u2031\u2039-\u203b\u203d\u2044\u20a1\u20a4\u20a6\u20a9\u20ab\u20ac\u20b1\u2103\u2116\u2117\u211e\u2120\u2122\u2127\u212e\u2190-\u2193\u2422\u2423\u25e6\u25ef\u266a\ufb00-\ufb04]/g;

/** The letters of Russian, Ukrainian, Belarusian, Bulgarian, Serbian and Macedonian, which the encoding T2A has. */
const CYRILLIC = /[\u0401-\u040c\u040e-\u044f\u0451-\u045c\u045e\u045f\u0490\u0491]/;

const ACCENTS: Readonly<Record<string, string>> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0304': '=',
  '\u0306': 'u',
  '\u0307': '.',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030b': 'H',
  '\u030c': 'v',
  '\u0323': 'd',
  '\u0327': 'c',
  '\u0328': 'k',
  '\u0331': 'b',
};

export interface CharacterSetup {
  /** Lines for the preamble. */
  readonly declarations: readonly string[];
  readonly hasCyrillic: boolean;
  /** The characters that are shown as their code. */
  readonly missing: readonly string[];
}

export function declareCharacters(tex: string): CharacterSetup {
  const characters = [...new Set(tex.replace(KNOWN, ''))].sort();
  const cyrillic = characters.filter((character) => CYRILLIC.test(character));
  const declarations: string[] = [];
  const missing: string[] = [];
  for (const character of characters.filter((other) => !cyrillic.includes(other))) {
    const replacement = replacementFor(character);
    if (replacement) declarations.push(`\\definecharacter{${codeOf(character)}}{${replacement}}`);
    else missing.push(character);
  }
  const lacking = (some: readonly string[]): string[] =>
    some.map((each) => `\\lackcharacter{${codeOf(each)}}`);
  if (cyrillic.length > 0) declarations.push('\\usecyrillic{%', ...lacking(cyrillic), '}');
  return { declarations: [...declarations, ...lacking(missing)], hasCyrillic: cyrillic.length > 0, missing };
}

function codeOf(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
}

function replacementFor(character: string): string | undefined {
  const symbol = MATH_SYMBOLS.get(character);
  if (symbol)
    return `\\ensuremath{${/^[A-Z]$/.test(symbol) ? `\\mathrm{${symbol}}` : symbol.replace(/^[_^]/, '{}$&')}}`;
  // Lines for drawing boxes become the signs that a typewriter would use.
  if (/[─━═┄┈╌]/.test(character)) return '-{}';
  if (/[│┃║┆┊╎]/.test(character)) return '|';
  if (/[\u2500-\u2570]/.test(character)) return '+';

  const [base = '', ...marks] = character.normalize('NFD');
  const letter = /[a-z]/i.test(base) ? base : undefined;
  if (letter && marks.length > 0 && marks.every((mark) => mark in ACCENTS))
    return marks.reduce((tex, mark) => `\\${ACCENTS[mark]}{${tex}}`, letter);
  const greek =
    /\p{Script=Greek}/u.test(base) && marks.join('') === '\u0301' ? MATH_SYMBOLS.get(base) : undefined;
  if (greek) return `\\ensuremath{\\acute{${greek}}}`;
  // Such as a full-width letter, a circled digit or a Roman numeral.
  const compatible = character.normalize('NFKC').replace('\u2044', '/');
  return /^[a-z\d()/.,:;!?]+$/i.test(compatible) ? compatible : undefined;
}
