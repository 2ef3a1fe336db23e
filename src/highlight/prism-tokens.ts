import type { Token as PrismToken, TokenStream } from 'prismjs';
import { TOKEN_KINDS, type TokenKind } from '../config/highlight-names.js';
import type { Token } from './tokens.js';

/** Prism's grammars use hundreds of names. These are the common ones, under the kind that themes know. */
const PRISM_NAMES: Readonly<Partial<Record<TokenKind, string>>> = {
  comment: 'prolog doctype cdata shebang hashbang doc-comment',
  keyword: 'atrule rule important directive control-flow modifier instruction',
  string: 'char attr-value regex template-string heredoc heredoc-string triple-quoted-string code-snippet',
  escape: 'entity interpolation-punctuation',
  number: 'datetime date time unit color hexcode',
  constant: 'boolean null nil symbol atom environment',
  builtin: 'annotation decorator attribute url shell-symbol',
  'class-name': 'type namespace selector',
  function: 'function-name function-definition method target',
  variable: 'parameter label',
  property: 'attr-name key',
  heading: 'title section coord',
};

const KINDS: ReadonlyMap<string, TokenKind> = new Map(
  TOKEN_KINDS.flatMap((kind) => [kind, ...(PRISM_NAMES[kind]?.split(' ') ?? [])].map((name) => [name, kind])),
);

/** Code that is set into a string or a tag, and takes no colour from it. */
const EMBEDDED_CODE = /^(interpolation|string-interpolation|expression|script|style|language-(?!regex).*)$/;

type ParentToken = Partial<Pick<Token, 'kind'>> & Pick<Token, 'isInString'>;

/** Prism's nested tokens as a flat list. */
export function flatten(stream: TokenStream, code: string): Token[] {
  const tokens: Token[] = [];
  let position = 0;
  let matchesSource = true;
  const visit = (node: TokenStream, around: ParentToken): void => {
    if (Array.isArray(node)) {
      for (const child of node) visit(child, around);
    } else if (typeof node !== 'string') {
      visit(node.content, within(node, around));
    } else if (node) {
      const { kind, isInString } = around;
      matchesSource &&= code.startsWith(node, position);
      if (kind) tokens.push({ start: position, end: position + node.length, kind, isInString });
      position += node.length;
    }
  };
  visit(stream, { isInString: false });
  // A template language that loses track of a placeholder returns other text. Plain code is better than wrong colours.
  return matchesSource ? tokens : [];
}

function within(token: PrismToken, around: ParentToken): ParentToken {
  const names = [token.type, token.alias ?? []].flat();
  const kind = names.map((name) => KINDS.get(name)).find((known) => known !== undefined);
  if (!kind && names.some((name) => EMBEDDED_CODE.test(name))) return { isInString: false };
  // A pattern gets the colour of a string, but one that spans lines holds real comments.
  const isString = !names.includes('regex') && (kind === 'string' || names.includes('string'));
  return { kind: kind ?? around.kind, isInString: isString || around.isInString };
}
