// The contents file and the index file. Both are "sitemaps": nested lists of objects, in the HTML of 1997.
import type { AbstractBlock, Section } from '@asciidoctor/core';
import { render as serialize } from 'dom-serializer';
import { getOrCreate, groupBy } from '../../core/collections.js';
import { elementsIn } from '../html/dom.js';
import type { AnchoredTerm } from '../html/index-terms.js';
import { languageOf } from '../html/language.js';
import type { Page } from '../html/page.js';
import { titleText } from '../html/titles.js';
import { indexOrder } from '../index-order.js';
import type { HelpPages } from './pages.js';

type Parameter = readonly [name: string, value: string];

/** Where an id is, as a path from the project file, and the heading that it is under. */
type Targets = ReadonlyMap<string, { readonly address: string; readonly heading: string }>;

export function findTargets({ chapters, pages }: HelpPages, folderName: string): Targets {
  const targets = new Map<string, { address: string; heading: string }>();
  for (const { file, title, section } of chapters) {
    let heading = title;
    const root = pages.get(file);
    for (const element of root ? elementsIn(root) : []) {
      if (/^h[1-6]$/.test(element.name))
        heading = titleText(serialize(element.children, { encodeEntities: 'utf8' }));
      const { id } = element.attribs;
      const address = `${folderName}/${file}${id === section?.id ? '' : `#${id}`}`;
      if (id) getOrCreate(targets, id, () => ({ address, heading }));
    }
  }
  return targets;
}

/** The viewer knows only the oldest entities. */
function escapeValue(value: string): string {
  return value
    .replaceAll('&', '&amp;')
    .replaceAll('"', '&quot;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}

function item(parameters: readonly Parameter[], below: readonly string[]): string {
  const written = parameters.map(
    ([name, value]) => `  <param name="${name}" value="${escapeValue(value)}">\n`,
  );
  return `<LI><OBJECT type="text/sitemap">\n${written.join('')}</OBJECT>\n${below.length > 0 ? list(below) : ''}`;
}

function list(items: readonly string[]): string {
  return `<UL>\n${items.join('')}</UL>\n`;
}

function sitemap(items: readonly string[]): string {
  return `<!DOCTYPE HTML PUBLIC "-//IETF//DTD HTML//EN">\n<HTML>\n<HEAD>\n</HEAD>\n<BODY>\n${list(items)}</BODY>\n</HTML>\n`;
}

export function writeContents({ document }: Page, start: Parameter, targets: Targets): string {
  const entry = ([name, address]: Parameter, below: readonly string[]): string =>
    item(
      [
        ['Name', name],
        ['Local', address],
      ],
      below,
    );
  const entriesBelow = (node: AbstractBlock): string[] =>
    (node.getSections() as Section[]).flatMap((section) => {
      const target = targets.get(section.id ?? '');
      return target ? entry([target.heading, target.address], entriesBelow(section)) : entriesBelow(section);
    });
  return sitemap([entry(start, []), ...entriesBelow(document)]);
}

export function writeIndex({ document, terms }: Page, targets: Targets): string {
  const order = indexOrder(languageOf(document));
  const entries = (some: readonly AnchoredTerm[], depth: number): string[] =>
    [...groupBy(some, ({ levels }) => titleText(levels[depth] ?? ''))]
      .filter(([keyword]) => keyword !== '')
      .sort(([a], [b]) => order.compare(a, b))
      .map(([keyword, same]) => {
        const own = same.filter(({ levels }) => levels.length === depth + 1);
        const found = own.flatMap(({ id, see }) => (see ? [] : (targets.get(id) ?? [])));
        // One topic for each heading. A keyword with none leads to another keyword, or to itself.
        const topics = [...groupBy(found, ({ heading }) => heading)].flatMap(
          ([heading, [first]]): Parameter[] => [
            ['Name', heading],
            ['Local', first?.address ?? ''],
          ],
        );
        const other = titleText(own.find(({ see }) => see)?.see ?? '') || keyword;
        const rest: Parameter[] = topics.length > 0 ? topics : [['See Also', other]];
        return item(
          [['Name', keyword], ...rest],
          entries(
            same.filter(({ levels }) => levels.length > depth + 1),
            depth + 1,
          ),
        );
      });
  return sitemap(entries(terms, 0));
}
