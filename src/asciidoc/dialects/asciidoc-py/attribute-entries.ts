// Lines such as `:name: value`, and the entries of a configuration file's [attributes] section.
import { notSupported, type Unsupported } from './unsupported.js';

/** Attributes that change how AsciiDoc.py reads a manual, in ways that Galley does not follow. */
const PARSER_SETTINGS = new Set([
  'asciidoc7compatible',
  'attributeentry-pattern',
  'attributeentry-subs',
  'attributelist-pattern',
  'conf-files',
  'deprecated-quotes',
  'no-inline-literal',
  'plaintext',
  'showcomments',
]);

/** Older names that AsciiDoc.py still takes. */
const ALIASES = new Map([
  ['revision', 'revnumber'],
  ['date', 'revdate'],
]);

export interface AttributeEntry {
  readonly name: string;
  /** Null unsets the attribute. */
  readonly value: string | null;
}

/** The same entry for Asciidoctor, followed by any others that it needs to have the same effect. */
export function equivalentEntries({ name, value }: AttributeEntry, isInHeader: boolean): AttributeEntry[] {
  if (name === 'toc-placement' && value === 'manual') return [{ name, value: 'macro' }];
  const alias = isInHeader ? ALIASES.get(name) : undefined;
  return [{ name, value }, ...(alias ? [{ name: alias, value }] : [])];
}

export function checkEntry({ name, value }: AttributeEntry): Unsupported | undefined {
  if (value === null || !PARSER_SETTINGS.has(name)) return undefined;
  const advice =
    name === 'conf-files'
      ? 'Move their [attributes] to asciidoc.conf.'
      : "Remove it, and write the text in AsciiDoc.py's usual syntax.";
  return notSupported(`the attribute ${name}`, 'it has no effect', advice);
}

/** `:section.name: value` is an entry of a configuration file, written in the manual. */
export function readConfigurationEntry(
  section: string,
  key: string,
  value: string,
): AttributeEntry | Unsupported {
  if (section === 'attributes' || (section === 'miscellaneous' && key === 'tabsize'))
    return key.endsWith('!') ? { name: key.slice(0, -1), value: null } : { name: key, value };
  return notSupported(`the configuration entry :${section}.${key}:`, 'it has no effect', 'Remove it.');
}
