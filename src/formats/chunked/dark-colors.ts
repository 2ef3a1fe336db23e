// A manual's own styles, and the highlighting themes, are written for a light page. In the dark theme each of their
// colours keeps its hue, while text is made light and backgrounds dark. The browser works the colours out.

type Use = 'text' | 'background' | 'border';

/** Lightness and chroma in the dark theme. Light text and dark backgrounds stay as they are. */
const DARK: Readonly<Record<Use, string>> = {
  text: 'max(l, .79, .93 - .3 * l) min(c, .14)',
  background: 'min(l, .36, 1.01 - .8 * l) min(c, .08)',
  border: 'min(l, max(.36, 1.15 - l)) c',
};

/** The names that occur among other words in a shorthand. Any name is recognised where it is the whole value. */
const COMMON_NAMES =
  /^(?:white|black|silver|(?:light|dark)?(?:gr[ae]y|blue|green|yellow|red|orange)|whitesmoke|gainsboro|ivory|beige)$/i;
const KEYWORDS = /^(?:inherit|initial|unset|revert(?:-layer)?|none|transparent|currentcolor|0|important)$/i;
const LITERAL = /^(?:#[\da-f]{3,8}$|(?:rgba?|hsla?|hwb|lab|lch|oklab|oklch|color|color-mix)\()/i;

const PARENTHESES = String.raw`\([^()]*(?:\([^()]*\)[^()]*)*\)`;
const SKIPPED = String.raw`/\*.*?(?:\*/|$)|"[^"\n]*"|'[^'\n]*'|url\([^)]*(?:\)|$)`;
const PROPERTY = 'color|background(?:-color)?|border(?:-(?:top|right|bottom|left))?(?:-color)?';
const DECLARATION = new RegExp(
  String.raw`${SKIPPED}|(?<![\w.#(-])(${PROPERTY})\s*:((?:[^:;{}()"'/]|/(?!\*)|${PARENTHESES})+)(?=[;}]|/\*|$)`,
  'gis',
);
const WORD = new RegExp(String.raw`(?:[^\s(),!]|${PARENTHESES})+`, 'g');
const IMPORTED = /(@import\s*url\("data:text\/css;charset=utf-8;base64,)([^"]*)/g;

/** Adds a declaration for both themes after each one that sets a colour. In the light theme nothing changes. */
export function addDarkColors(css: string): string {
  // Such a stylesheet has a dark theme of its own.
  if (/color-scheme|light-dark\(|data-theme/.test(css)) return css;
  const variables = new Set(
    [...css.matchAll(/(?<![\w-])(--[\w-]+)\s*:\s*([^;}]+)/g)].flatMap(([, name, value = '']) =>
      LITERAL.test(value.trim()) || COMMON_NAMES.test(value.trim()) ? [name] : [],
    ),
  );
  const withImports = css.replace(IMPORTED, (_, start: string, data: string) => {
    return start + Buffer.from(addDarkColors(Buffer.from(data, 'base64').toString())).toString('base64');
  });
  return withImports.replace(DECLARATION, (declaration, property: string | undefined, value: string) => {
    if (!property) return declaration;
    const use = /^color/i.test(property) ? 'text' : /^background/i.test(property) ? 'background' : 'border';
    const isOnlyColor = /color$/i.test(property);
    const isOneWord = /^\s*[a-z]+\s*(?:!important)?\s*$/i.test(value) && use !== 'border';
    const colors: string[] = [];
    const both = value.replace(WORD, (word) => {
      if (KEYWORDS.test(word)) return word;
      const isColor =
        isOnlyColor ||
        isOneWord ||
        LITERAL.test(word) ||
        COMMON_NAMES.test(word) ||
        variables.has(/^var\(\s*([\w-]+)/.exec(word)?.[1]);
      if (!isColor) return word;
      const color = `light-dark(${word},oklch(from ${word} ${DARK[use]} h))`;
      colors.push(color);
      return color;
    });
    if (colors.length === 0) return declaration;
    if (use !== 'background') return `${declaration};${property}:${both}`;
    // The shorthand may hold a whole embedded image, which is not worth repeating.
    return `${declaration};background-color:${colors.at(-1)}${/!\s*important/i.test(value) ? '!important' : ''}`;
  });
}
