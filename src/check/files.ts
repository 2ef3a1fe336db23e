import { isAscii } from 'node:buffer';
import { cachedEach } from '../cache/cache.js';
import { hasCode, LimitError, messageOf } from '../core/errors.js';
import { createFinding, type Finding } from '../core/finding.js';
import { type Entry, isRegular } from '../git/snapshot.js';
import type { Project } from '../project/project.js';
import { ignoredBy } from '../rules/support/levels.js';
import { decode, hasControls, isBinary } from '../text/decode.js';
import { bareLines, withLineFeeds } from '../text/lines.js';
import { encodingFindings } from './encodings.js';
import { garbledFindings } from './garbled.js';
import { tagFindings } from './tags.js';
import type { Usage } from './usage.js';
import { asksAboutWhitespace, whitespaceFindings } from './whitespace.js';

/** The rules that look at one file at a time. A file that nothing uses or declares anything about is not read. */
export async function fileFindings(
  project: Project,
  paths: readonly string[],
  usages: ReadonlyMap<string, Usage>,
): Promise<Finding[]> {
  const isIgnored = ignoredBy(project.config);
  const entries = paths
    .flatMap((path) => project.snapshot.entries.get(path) ?? [])
    .filter((entry) => isRegular(entry) && !isIgnored(entry.path));
  const keyOf = ({ id, path }: Entry): string => {
    const usage = usages.get(path);
    return JSON.stringify([
      id,
      path,
      usage && [usage.isIncluded, usage.isStripped, [...usage.encodings], [...usage.tags]],
    ]);
  };
  const check = (entry: Entry): Promise<Finding[]> => checkFile(project, entry, usages.get(entry.path));
  // For a few files, the table of all results would cost more to load than they do to check.
  if (entries.length < 20) return (await Promise.all(entries.map(check))).flat();
  return (
    await cachedEach(
      project.cache,
      `files ${project.settings} ${project.config.origin.path}`,
      entries,
      keyOf,
      check,
    )
  ).flat();
}

async function checkFile(project: Project, entry: Entry, usage: Usage | undefined): Promise<Finding[]> {
  const { snapshot, fileSettings } = project;
  const { path } = entry;
  const style = await fileSettings.styleOf(path);
  const declarations = await Promise.all(
    [...(usage?.encodings ?? [''])].map((encoding) => fileSettings.encodingOf(path, encoding || undefined)),
  );
  const isEncodingKnown = usage !== undefined || declarations[0] !== undefined;
  if (!isEncodingKnown && !asksAboutWhitespace(style)) return [];
  if (!usage && snapshot.attributes(path).binary === true) return [];

  let bytes: Buffer;
  try {
    bytes = await snapshot.read(entry);
  } catch (error) {
    if (!(error instanceof LimitError || (!usage && hasCode(error, 'EACCES', 'EPERM')))) throw error;
    // Where a manual includes the file, the finding stands at the include.
    const isCopied = [...project.copies.byPath.values()].some(({ origin }) => origin === path);
    return isCopied
      ? [
          createFinding(
            'limit-exceeded',
            { path },
            `This file is too large: ${messageOf(error)}. Exclude it.`,
            {
              subject: 'size',
            },
          ),
        ]
      : [];
  }
  if (isBinary(bytes)) return [];

  const readings = declarations.map((declared) => ({
    path,
    bytes,
    declared,
    decoded: decode(bytes, declared?.encoding),
  }));
  const text = readings[0]?.decoded.text ?? '';
  if (hasControls(text))
    return usage ? tagFindings(project, { path, bytes, lines: bareLines(text) }, usage) : [];
  const lines = bareLines(withLineFeeds(text));
  return [
    ...(isEncodingKnown
      ? [...readings.flatMap(encodingFindings), ...(isAscii(bytes) ? [] : garbledFindings(path, lines))]
      : []),
    ...whitespaceFindings(path, text, style, snapshot.attributes(path)),
    ...(usage ? await tagFindings(project, { path, bytes, lines }, usage) : []),
  ];
}
