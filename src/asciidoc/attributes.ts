import { posix } from 'node:path';
import { LIMITS } from '../core/limits.js';
import { stemOf } from '../core/paths.js';
import type { Manual } from './job.js';

/** As Asciidoctor's API takes them: null unsets for good; false, or a final `@`, lets the document override. */
export type ApiAttributes = Readonly<Record<string, string | null | false>>;

/** Secure mode locks these unless it is told otherwise. Galley serves what they ask for from the snapshot. */
const UNLOCKED = ['icons', 'linkcss', 'source-highlighter'];

const FORCED: ApiAttributes = {
  'allow-uri-read': null,
  // Asciidoctor cuts a longer value without a word. The budget stops a growing one well before that.
  'max-attribute-value-size': String(LIMITS.fileSize),
  reproducible: '',
};

/** A manual's attributes outrank a format's soft ones, and yield to its hard ones. */
export function attributesFor(
  { source, attributes }: Manual,
  ofFormat: ApiAttributes,
  ofDialect: ApiAttributes = {},
): ApiAttributes {
  const formats = Object.entries(ofFormat);
  const isSoft = ([, value]: [string, unknown]): boolean => value === false || String(value).endsWith('@');
  const own = Object.entries(attributes)
    .map(normalise)
    .filter(([name]) => name !== 'backend');
  const all: ApiAttributes = {
    docname: stemOf(source),
    docfilesuffix: posix.extname(source),
    'attribute-missing': 'warn@',
    ...ofDialect,

    ...Object.fromEntries([...formats.filter(isSoft), ...own, ...formats.filter((pair) => !isSoft(pair))]),
    ...FORCED,
  };
  // Secure mode takes a null `linkcss` for none given, and sets it.
  return {
    ...Object.fromEntries(UNLOCKED.map((name) => [name, false])),
    ...all,
    linkcss: all.linkcss ?? false,
  };
}

/** Moves the `!` and `@` of a name into its value, so that two spellings of one attribute meet. */
function normalise([written, value]: [string, string | null]): [string, string | null | false] {
  const name = written.replace(/^!|!?@?$/g, '').toLowerCase();
  if (written.includes('!')) return [name, written.endsWith('@') || value === '@' ? false : null];
  return [name, written.endsWith('@') ? `${value ?? ''}@` : value];
}
