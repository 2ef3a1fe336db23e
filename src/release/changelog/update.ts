import { GalleyError } from '../../core/errors.js';
import { agreesWithTag } from '../version.js';
import { formatDateLike } from '../versions/dates.js';
import type { TextEdit } from '../versions/text-edits.js';
import type { Entry } from './entries.js';
import {
  type Changelog,
  contentEnd,
  headingStart,
  LINK_DEFINITION,
  LIST_ITEM,
  readReleaseTitle,
  type Section,
} from './parse.js';
import {
  type ChangelogStyle,
  GROUPS,
  headingLike,
  kindOfGroup,
  learnStyle,
  type NewRelease,
  retarget,
  titleLike,
} from './style.js';

// The edits that give a changelog its section for a release. They add lines and rewrite one heading, and nothing else.

export function addSection(changelog: Changelog, release: NewRelease, entries: readonly Entry[]): TextEdit[] {
  const { path, lines, syntax, sections, headings } = changelog;
  const style = learnStyle(changelog);
  const title = newTitle(style, release);
  const groups = listGroups(style, entries, undefined).flatMap((group) => ['', ...group.lines]);
  const body = groups.length > 0 ? [...style.headingGap, ...groups.slice(1)] : [];
  const section = [...anchorsLike(changelog, style, release), ...style.sectionHeading(title), ...body];
  const links = addLinkDefinition(changelog, style.model, release, title);

  if (sections[0] && !style.isOldestFirst)
    return [insertBefore(changelog, sections[0].start, [...section, ...style.sectionGap]), ...links];
  if (headings.length === 0 && lines.some((line) => readReleaseTitle(line)?.date))
    throw new GalleyError(
      `${path} has no Markdown or AsciiDoc headings, so Galley cannot tell where a section belongs. Give each release a heading, such as "## 1.0".`,
    );
  const end = sections.at(-1)?.end ?? (changelog.end || lines.length);
  if (end > 0) return [insertAfter(changelog, end, [...style.sectionGap, ...section]), ...links];
  return [
    insertBefore(changelog, 0, [syntax === 'asciidoc' ? '= Changelog' : '# Changelog', '', ...section]),
  ];
}

/** Turns a section, such as "Unreleased", into that of the release. */
export function renameSection(changelog: Changelog, section: Section, release: NewRelease): TextEdit[] {
  const style = learnStyle(changelog);
  const { heading, start, version, isUnreleased } = section;
  const definition = findLinkDefinition(changelog, heading.title);
  const isOwnModel = version && (!isUnreleased || section.date);
  let title = isOwnModel ? titleLike(section, release, 'keep') : newTitle(style, release);
  if (definition !== undefined && !style.model && !isOwnModel) title = title.replace(/^\S+/, '[$&]');

  const anchors = changelog.lines
    .slice(start, heading.line)
    .map((line, index) =>
      replaceLine(changelog, start + index, retarget(line, version?.text ?? '', release)),
    );
  const headingLines = headingLike(changelog, heading, title).map((line, index) =>
    replaceLine(changelog, heading.line + index, line),
  );
  const links =
    definition === undefined
      ? addLinkDefinition(changelog, style.model, release, title)
      : linkDefinitionLike(changelog, definition, section, release, title).map((line) =>
          replaceLine(changelog, definition, line),
        );
  return [...anchors, ...headingLines, ...links];
}

/** Sets the date in a section's heading, if it has one. */
export function redateSection(changelog: Changelog, { heading, date }: Section, day: string): TextEdit[] {
  const text = date && formatDateLike(day, date.text);
  if (!date || !text || text === date.text) return [];
  const title =
    heading.title.slice(0, date.index) + text + heading.title.slice(date.index + date.text.length);
  return headingLike(changelog, heading, title).map((line, index) =>
    replaceLine(changelog, heading.line + index, line),
  );
}

/** Adds entries to the groups that a section has, and new groups for the rest. */
export function extendSection(changelog: Changelog, section: Section, entries: readonly Entry[]): TextEdit[] {
  const { lines } = changelog;
  const style = learnStyle(changelog);
  const [firstGroup] = section.groups;
  const extended: TextEdit[] = [];
  const added: TextEdit[] = [];
  const append = (end: number, items: readonly string[]): TextEdit =>
    insertAfter(changelog, end, endsWithItem(lines, end) ? items : ['', ...items]);

  for (const { kind, items, lines: groupLines } of listGroups(style, entries, section)) {
    const own = section.groups.find((group) => kindOfGroup(group) === kind);
    if (own) {
      const next = section.groups.find(({ line, level }) => line > own.line && level <= own.level);
      extended.push(
        append(next ? contentEnd(changelog, own.bodyStart, headingStart(lines, next)) : section.end, items),
      );
    } else if (kind === 'breaking' && firstGroup) {
      added.push(insertBefore(changelog, headingStart(lines, firstGroup), [...groupLines, '']));
    } else {
      added.push(
        groupLines === items
          ? append(section.end, items)
          : insertAfter(changelog, section.end, ['', ...groupLines]),
      );
    }
  }
  // The last group's new items must come before any new group that starts at the same place.
  return [...extended, ...added];
}

/** A changelog that never groups its entries gets no heading for a list of plain changes. */
function listGroups(
  style: ChangelogStyle,
  entries: readonly Entry[],
  section: Section | undefined,
): { kind: Entry['group']; items: string[]; lines: string[] }[] {
  return GROUPS.filter(({ kind }) => entries.some(({ group }) => group === kind)).map(({ kind }, index) => {
    const items = entries.filter(({ group }) => group === kind).flatMap(style.item);
    const isBare = kind === 'other' && index === 0 && !style.hasGroups && !section?.groups.length;
    const lines = isBare
      ? items
      : [...style.groupHeading(kind, section?.heading), ...style.groupGap, ...items];
    return { kind, items, lines };
  });
}

function endsWithItem(lines: readonly string[], end: number): boolean {
  const paragraphStart = lines.findLastIndex((line, index) => index < end && line.trim() === '') + 1;
  return lines.slice(paragraphStart, end).some((line) => LIST_ITEM.test(line));
}

function newTitle({ model }: ChangelogStyle, release: NewRelease): string {
  const title = model && titleLike(model, release, 'drop');
  const version = title && readReleaseTitle(title)?.version?.text;
  // The next run must be able to find the section again.
  if (title && version && agreesWithTag(version, release.tag)) return title;
  return `${/^\d+$/.test(release.version) ? 'v' : ''}${release.version} - ${release.date}`;
}

/** An anchor that does not name the version would be a duplicate id. */
function anchorsLike({ lines }: Changelog, { model }: ChangelogStyle, release: NewRelease): string[] {
  if (!model?.version) return [];
  const old = lines.slice(model.start, model.heading.line);
  const anchors = old.map((line) => retarget(line, model.version?.text ?? '', release));
  const fresh = anchors.filter((line, index) => line !== old[index] || !/\[\[|#|<a /.test(line));
  return fresh.some((line) => line.trim()) ? fresh : [];
}

const LABEL = /\[([^\]]+)\](?![([])/;

/** The line that defines the link of a title such as `[1.2.0] - 2024-05-01`. */
function findLinkDefinition({ lines, isProse, syntax }: Changelog, title: string): number | undefined {
  const label = LABEL.exec(title)?.[1]?.toLowerCase();
  if (syntax !== 'markdown' || label === undefined) return undefined;
  const line = lines.findIndex(
    (text, index) => isProse[index] && LINK_DEFINITION.exec(text)?.[1]?.toLowerCase() === label,
  );
  return line < 0 ? undefined : line;
}

function linkDefinitionLike(
  { lines }: Changelog,
  line: number,
  owner: Section,
  release: NewRelease,
  title: string,
): string[] {
  const label = LABEL.exec(title)?.[1];
  const old = LINK_DEFINITION.exec(lines[line] ?? '')?.[2] ?? '';
  return label === undefined ? [] : [`[${label}]: ${retarget(old, owner.version?.text ?? '', release)}`];
}

function addLinkDefinition(
  changelog: Changelog,
  model: Section | undefined,
  release: NewRelease,
  title: string,
): TextEdit[] {
  const line = model && findLinkDefinition(changelog, model.heading.title);
  if (!model || line === undefined || findLinkDefinition(changelog, title) !== undefined) return [];
  return linkDefinitionLike(changelog, line, model, release, title).map((text) =>
    insertBefore(changelog, line, [text]),
  );
}

function replaceLine({ path, lines }: Changelog, line: number, replacement: string): TextEdit {
  return { path, line: line + 1, index: 0, text: lines[line] ?? '', replacement };
}

function insertBefore({ path }: Changelog, line: number, added: readonly string[]): TextEdit {
  return { path, line: line + 1, index: 0, text: '', replacement: `${added.join('\n')}\n` };
}

/** Inserts after the line before `end`, which may be the file's last and have no line end. */
function insertAfter({ path, lines }: Changelog, end: number, added: readonly string[]): TextEdit {
  return {
    path,
    line: end,
    index: lines[end - 1]?.length ?? 0,
    text: '',
    replacement: `\n${added.join('\n')}`,
  };
}
