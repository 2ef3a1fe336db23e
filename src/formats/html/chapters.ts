import { unescape as percentDecode } from 'node:querystring';
import type { Section } from '@asciidoctor/core';
import type { ParentNode } from 'domhandler';
import { safeName } from './asset-strategies.js';
import { isPartOrChapter } from './converter.js';
import { elementsIn } from './dom.js';
import type { Page, Part } from './page.js';
import { titleText } from './titles.js';

/** A part of a manual that has a file to itself. */
export interface Chapter extends Part {
  readonly file: string;
  /** Plain text, with the chapter's number. */
  readonly title: string;
}

/** Files are named after their sections' ids, so that a new chapter does not move the others' addresses. */
export function chaptersOf(page: Page, extension: string, reserved: readonly string[] = []): Chapter[] {
  const sections = page.parts.flatMap(({ section }) => section ?? []);
  const names = nameSections(sections, reserved);
  return page.parts.map((part) => {
    if (!part.section) return { ...part, file: `index${extension}`, title: titleOf(page) };
    const heading = /<h\d[^>]*>(.*?)<\/h\d>/s.exec(part.html)?.[1] ?? '';
    return { ...part, file: names.get(part.section) + extension, title: titleText(heading) };
  });
}

function nameSections(sections: readonly Section[], reserved: readonly string[]): Map<Section, string> {
  const taken = new Set(['index', ...reserved]);
  const repeats = new Map<string, number>();
  const names = new Map<Section, string>();
  // Parts and chapters choose first, so that splitting them further changes none of their addresses.
  const depthOf = (section: Section): number => (isPartOrChapter(section) ? 0 : section.level);
  for (const section of sections.toSorted((a, b) => depthOf(a) - depthOf(b))) {
    const stem = safeName(section.id) || 'section';
    let name = stem;
    // Windows keeps these names for devices.
    while (taken.has(name) || /^(?:con|prn|aux|nul|com\d|lpt\d)$/.test(name)) {
      repeats.set(stem, (repeats.get(stem) ?? 1) + 1);
      name = `${stem}-${repeats.get(stem)}`;
    }
    taken.add(name);
    names.set(section, name);
  }
  return names;
}

export function titleOf({ document }: Page): string {
  return titleText(String(document.doctitle({ use_fallback: true }) ?? ''));
}

/** Points each link within the manual at the file that holds its target. One with no target is left as text. */
export function linkAcross(files: ReadonlyMap<string, ParentNode>): void {
  const [first = ''] = files.keys();
  const fileById = new Map<string, string>();
  const idsByFile = new Map<string, Set<string>>();
  for (const [file, root] of files) {
    const ids = elementsIn(root).flatMap(
      ({ name, attribs }) => attribs.id ?? (name === 'a' ? attribs.name : []) ?? [],
    );
    idsByFile.set(file, new Set(ids));
    for (const id of ids) if (!fileById.has(id)) fileById.set(id, file);
  }
  for (const [file, root] of files) {
    for (const link of elementsIn(root, ['a'])) {
      const { href } = link.attribs;
      if (!href?.startsWith('#')) continue;
      const id = fileById.has(href.slice(1)) ? href.slice(1) : percentDecode(href.slice(1));
      if (idsByFile.get(file)?.has(id)) continue;
      const target = fileById.get(id);
      if (id === '' && first) link.attribs.href = first;
      else if (target !== undefined) link.attribs.href = target + href;
      else if (id !== '') delete link.attribs.href;
    }
  }
}
