// The lines in square brackets above a block.
import { validId } from './inline-macros.js';

const ITEM = /(?:^|,)\s*(?:([\w-]+)\s*=\s*)?(?:"([^"]*)"|'([^']*)'|([^,]*))/g;

/** AsciiDoc.py's names for substitutions, where Asciidoctor has others or none. */
const SUBSTITUTIONS: Readonly<Record<string, string>> = {
  replacements2: 'post_replacements',
  replacements3: '',
  specialwords: '',
};

/** Positional attributes are named by their position, from 1. */
export function readAttributeList(list: string): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [index, [, name, double, single, bare = '']] of [...list.matchAll(ITEM)].entries())
    attributes.set(name ?? String(index + 1), double ?? single ?? bare.trim());
  return attributes;
}

/** The style of a block, which `template` gives for a section. */
export function styleOf(attributes: ReadonlyMap<string, string>): string | undefined {
  return attributes.get('style') ?? attributes.get('template') ?? attributes.get('1');
}

export function translateAttributeList(list: string): string {
  return list
    .replace(/^"?code"?(?=,)/, 'source')
    .replace(/^(?:template|style)\s*=\s*"?(\w+)"?(?=,|$)/, '$1')
    .replace(/(?<=^|[,\s])cols\s*=\s*"[^"{]*"/, shortenColumnStyles)
    .replace(/(?<=^|[,\s])(id\s*=\s*"?)([^",]+)/, (_, start: string, id: string) => start + validId(id))
    .replace(
      /(?<=^|[,\s])(?:pre)?subs\s*=\s*(?:"([^"]*)"|'([^']*)'|\(([^)]*)\))/,
      (_, double?: string, single?: string, tuple?: string) =>
        `subs="${translateSubstitutions(double ?? single ?? tuple ?? '')}"`,
    );
}

/** AsciiDoc.py takes any start of a style's name, such as `asciidoc` or `mono`. Asciidoctor takes one letter. */
function shortenColumnStyles(cols: string): string {
  return cols.replace(/([a-z])[a-z]+(?=\s*[,"])/g, '$1');
}

function translateSubstitutions(list: string): string {
  const names = list.split(',').map((name) => name.replace(/["'\s]/g, ''));
  const known = names.map((name) => (Object.hasOwn(SUBSTITUTIONS, name) ? SUBSTITUTIONS[name] : name));
  return known.filter(Boolean).join(',') || 'none';
}
