export const FORMAT_MODES = ['apply', 'show', 'remove'] as const;
export const PARAMETER_MODES = ['capitals', 'quoted', 'show', 'remove'] as const;

/** What becomes of the `$` codes in a string. */
export interface CodeModes {
  readonly formatCodes: (typeof FORMAT_MODES)[number];
  readonly parameterCodes: (typeof PARAMETER_MODES)[number];
}

/** Any other `$` prints as it stands. */
export const CODE = /\$(?:[pnit$_alvo]|[-+0!]?[1-9])/gi;

/** Stands for an indent while spaces are joined. No text holds one, since it counts as white space. */
const INDENT = '\v';
const FORMATS: Readonly<Record<string, string>> = { p: '\n\n', n: '\n', i: `\n${INDENT}`, t: '\t' };
const NAMES: Readonly<Record<string, string>> = { a: 'actor', l: 'location', v: 'verb', o: 'object' };
const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth', 'ninth'];

/** A string as a player would read it. A run of white space prints as one space. */
export function playerText(written: string, modes: CodeModes): string {
  // Text and codes by turns, starting and ending with text.
  const parts = written
    .replaceAll('""', '"')
    .replace(/[ \t\r\n\f\v]+/g, ' ')
    .split(new RegExp(`(${CODE.source})`, 'i'));
  const isSpacing = (code = ''): boolean => modes.formatCodes === 'apply' && /^\$[pnit$]/i.test(code);
  const pieces = parts.map((part, index) => {
    if (index % 2) return expand(part, modes);
    const text = isSpacing(parts[index - 1]) ? part.replace(/^ /, '') : part;
    return isSpacing(parts[index + 1]) ? text.replace(/ $/, '') : text;
  });
  // Line breaks at either end are dropped, since the listing already puts each string on its own line.
  return pieces
    .join('')
    .replace(/ {2,}/g, ' ')
    .replace(/\n{3,}/g, '\n\n')
    .replaceAll(INDENT, '    ')
    .replace(/^(?:\s*\n| (?! ))/, '')
    .trimEnd();
}

function expand(code: string, { formatCodes, parameterCodes }: CodeModes): string {
  const key = code.slice(-1).toLowerCase();
  const name = NAMES[key] ?? ORDINALS[Number(key) - 1];
  if (name)
    return { capitals: name.toUpperCase(), quoted: `"${name}"`, show: code, remove: '' }[parameterCodes];
  if (formatCodes === 'show') return code;
  if (key === '_') return '$';
  if (key === '$') return '';
  // Where a break is removed, a space keeps the words on either side apart.
  return formatCodes === 'apply' ? (FORMATS[key] ?? '') : ' ';
}
