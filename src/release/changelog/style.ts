import { escapeRegExp } from '../../core/patterns.js';
import { formatDateLike, readDate } from '../versions/dates.js';
import { compareVersionTexts, spellLike } from '../versions/version-text.js';
import type { Entry, GroupKind } from './entries.js';
import { type Changelog, type Heading, hideAddresses, LIST_ITEM, type Section, type Token } from './parse.js';

// How a changelog is written, learned from its newest release, so that a new section looks like the others.

/** The release that a section is written for. */
export interface NewRelease {
  readonly version: string;
  readonly tag: string;
  /** The tag that its changes start after. */
  readonly previous?: string;
  readonly date: string;
}

export interface ChangelogStyle {
  /** The section to imitate. */
  readonly model?: Section;
  readonly isOldestFirst: boolean;
  /** The blank lines between two sections, after a section's heading, and after a group's heading. */
  readonly sectionGap: readonly string[];
  readonly headingGap: readonly string[];
  readonly groupGap: readonly string[];
  readonly hasGroups: boolean;
  sectionHeading(title: string): string[];
  groupHeading(kind: GroupKind, section?: Heading): string[];
  item(entry: Entry): string[];
}

/** In the order in which they are written. `plain` is the name in a changelog that follows Keep a Changelog. */
export const GROUPS: readonly { kind: GroupKind; name: string; plain?: string; matches: RegExp }[] = [
  {
    kind: 'breaking',
    name: 'Breaking changes',
    matches: /^\W*(?:breaking|(?:backwards?[ -])?incompatible)(?: changes?)?\W*$/i,
  },
  {
    kind: 'feature',
    name: 'Features',
    plain: 'Added',
    matches: /^\W*(?:added|additions|new|(?:new )?features?|enhancements?)\W*$/i,
  },
  {
    kind: 'fix',
    name: 'Fixes',
    plain: 'Fixed',
    matches: /^\W*(?:bug[ -]?)?fix(?:e[sd])?(?: bugs| issues)?\W*$/i,
  },
  { kind: 'documentation', name: 'Documentation', matches: /^\W*doc(?:s|umentation)\W*$/i },
  {
    kind: 'other',
    name: 'Other changes',
    plain: 'Changed',
    matches: /^\W*(?:change[sd]|other(?: changes)?|misc(?:ellaneous)?|improvements)\W*$/i,
  },
  { kind: 'manuals', name: 'Changes in the manuals', matches: /^\W*(?:changes in the )?manuals\W*$/i },
];

export function kindOfGroup({ title }: Heading): GroupKind | undefined {
  return GROUPS.find(({ matches }) => matches.test(title))?.kind;
}

export function learnStyle(changelog: Changelog): ChangelogStyle {
  const { lines, syntax, sections } = changelog;
  const released = sections.filter(({ version, isUnreleased }) => version && !isUnreleased);
  const [first, last] = [released[0]?.version?.text, released.at(-1)?.version?.text];
  const isOldestFirst =
    first !== undefined && last !== undefined && (compareVersionTexts(first, last) ?? 0) < 0;
  const newestFirst = isOldestFirst ? released.toReversed() : released;
  // A heading with only a year says less about the style than one with a whole date.
  const model = newestFirst.find(({ date }) => !date || readDate(date.text)) ?? newestFirst[0];
  const examples = [...newestFirst, ...sections.filter((section) => !released.includes(section))];
  const groups = examples.flatMap((section) => section.groups).filter(kindOfGroup);
  const usesPlainNames =
    groups.some(({ title }) => /^\W*(?:added|fixed|changed)\W*$/i.test(title)) ||
    lines.some((line) => line.includes('keepachangelog'));

  const blanksFrom = (line: number | undefined, step: number): string[] => {
    if (line === undefined) return [''];
    const blanks: string[] = [];
    while (lines[line + step * blanks.length]?.trim() === '' && blanks.length < 3) blanks.push('');
    return blanks;
  };
  const mark = syntax === 'asciidoc' ? '=' : '#';
  const sectionModel = (model ?? sections[0])?.heading;
  const sectionGap = blanksFrom(sections[1] && sections[1].start - 1, -1);
  const marker = findListMarker(changelog, examples);
  const nestedMarker =
    syntax === 'asciidoc'
      ? marker.replace(/\S/, (bullet) => (bullet === '*' ? '**' : '*'))
      : ' '.repeat(marker.length) + marker.trimStart();

  return {
    model,
    isOldestFirst,
    sectionGap: sectionGap.length > 0 ? sectionGap : [''],
    headingGap: blanksFrom(
      model && model.end > model.heading.bodyStart ? model.heading.bodyStart : undefined,
      1,
    ),
    groupGap: blanksFrom(groups[0]?.bodyStart, 1),
    hasGroups: groups.length > 0 || released.length === 0,
    sectionHeading: (title) =>
      sectionModel ? headingLike(changelog, sectionModel, title) : [`${mark}${mark} ${title}`],
    groupHeading(kind, section = sectionModel) {
      const group = GROUPS.find((other) => other.kind === kind);
      const title =
        groups.find((heading) => kindOfGroup(heading) === kind)?.title ??
        (usesPlainNames ? group?.plain : undefined) ??
        group?.name ??
        '';
      if (groups[0]) return headingLike(changelog, groups[0], title);
      return [`${mark.repeat(Math.min((section?.level ?? 2) + 1, 6))} ${title}`];
    },
    item: ({ text, details }) => [marker + text, ...details.map((detail) => nestedMarker + detail)],
  };
}

/** The lines of a heading with the marks of another. */
export function headingLike({ lines }: Changelog, model: Heading, title: string): string[] {
  const line = model.opening + title + model.closing;
  const underline = model.bodyStart > model.line + 1 ? lines[model.line + 1]?.trimEnd() : undefined;
  if (underline === undefined) return [line];
  const fitsTitle = Math.abs(underline.length - model.title.length) <= 2;
  return [line, fitsTitle ? underline.charAt(0).repeat(Math.max(2, line.length)) : underline];
}

function findListMarker({ lines, isProse, syntax }: Changelog, sections: readonly Section[]): string {
  for (const { heading, end } of sections) {
    for (let line = heading.bodyStart; line < end; line++) {
      const marker = isProse[line] ? LIST_ITEM.exec(lines[line] ?? '')?.[1] : undefined;
      if (marker && !marker.includes('.')) return marker;
    }
  }
  return syntax === 'asciidoc' ? '* ' : '- ';
}

/** A section's title with the new version, date and links. Other text, such as a code name, is dropped or kept. */
export function titleLike(
  { heading: { title }, version, date }: Section,
  release: NewRelease,
  otherText: 'drop' | 'keep',
): string {
  const tokens = [version, date].filter((token) => token !== undefined).sort((a, b) => a.index - b.index);
  const endOf = (token: Token | undefined): number => (token ? token.index + token.text.length : 0);
  const rest = title.slice(endOf(tokens.at(-1)));
  const closers = /^(?:\]\([^\s)]*\)|\]\[[^\]]*\]|(?:\^|,[^\]]*)?\]|[)*_`]|<\/\w+>)*/.exec(rest)?.[0] ?? '';
  const replace = (token: Token): string =>
    token === version
      ? spellLike(release.version, token.text)
      : (formatDateLike(release.date, token.text) ?? release.date);
  const between = (text: string): string =>
    retarget(
      otherText === 'keep' ? text : text.replace(/ +(?:"[^"]*"|“[^”]*”)/g, ''),
      version?.text ?? '',
      release,
    );
  const pieces = tokens.map(
    (token, index) => between(title.slice(endOf(tokens[index - 1]), token.index)) + replace(token),
  );
  const text = pieces.join('') + between(otherText === 'keep' ? rest : closers);
  const visible = hideAddresses(text);
  return visible.split('(').length > visible.split(')').length ? `${text})` : text;
}

/** Points the addresses and anchors that name an old version at the new release. */
export function retarget(text: string, oldVersion: string, { version, tag, previous }: NewRelease): string {
  const comparison = /\/compare\/([^\s)\][]+?)(\.{2,3})[^\s)\][]+/;
  if (comparison.test(text))
    return text.replace(comparison, (_, from, dots) => `/compare/${previous ?? from}${dots}${tag}`);
  if (oldVersion === '') return text;
  // An id cannot hold every character, so 1.2.0 may have become 1_2_0 or 1-2-0.
  const old = new RegExp(`(?<!\\d)${oldVersion.split(/[._-]/).map(escapeRegExp).join('[._-]')}(?!\\d)`, 'gi');
  return text.replace(old, (written) => {
    const separator = /\d([_-])\d/.exec(written)?.[1];
    return separator && written !== oldVersion
      ? version.replace(/[._-]/g, separator)
      : spellLike(version, written);
  });
}
