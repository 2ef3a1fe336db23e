// Every character of a manual passes through one of these functions, so none can become a command.

const ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '{': '\\{',
  '}': '\\}',
  $: '\\$',
  '&': '\\&',
  '#': '\\#',
  '%': '\\%',
  _: '\\_',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '`': '\\textasciigrave{}',
  "'": '\\textquotesingle{}',
  '\u00a0': '~',
  '\u00ad': '\\-',
  '\u2009': '\\,',
  '\u202f': '\\,',
  '\u200b': '\\allowbreak{}',
};

/** Two of these in a row would be set as one sign, such as a dash. */
const LIGATURE = /([-<>,])(?=\1)/g;

export function escapeText(text: string): string {
  if (/^[a-z\d .:;()]*$/i.test(text)) return text;
  return text
    .normalize('NFC')
    .replace(/[^\P{White_Space}\u00a0\u2009\u202f]/gu, ' ')
    .replace(/(?![\u00ad\u200b])[\p{Cc}\p{Cf}\p{Cs}\p{Variation_Selector}]/gu, '')
    .replace(/[\\{}$&#%_^~`'\u00a0\u00ad\u2009\u202f\u200b]/g, (sign) => ESCAPES[sign] ?? '')
    .replace(LIGATURE, '$1{}');
}

/** An address as the argument of `\href`. */
export function escapeAddress(address: string): string {
  const encode = (sign: string): string =>
    [...Buffer.from(sign)].map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
  return address.replace(/[^\w\-.:/?=&#%+,;@!*]/gu, encode).replace(/[%#&]/g, '\\$&');
}

/** Keeps a command such as `\item` or `\\` from taking the start of the text for its optional argument. */
export function guardStart(tex: string): string {
  return /^\s*[[*]/.test(tex) ? `{}${tex}` : tex;
}

/** Gives each id a name for `\label` that is unique and needs no escaping. */
export function nameLabels(ids: Iterable<string>): Map<string, string> {
  const labels = new Map<string, string>();
  const taken = new Set<string>();
  for (const id of ids) {
    const plain = id.replace(/[^\w.-]+/g, '-').slice(0, 100);
    let label = plain;
    while (taken.has(label)) label = `${label === plain ? plain : label}-${labels.size}`;
    taken.add(label);
    labels.set(id, label);
  }
  return labels;
}
