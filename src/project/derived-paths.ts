import type { Manual } from '../asciidoc/job.js';
import { groupBy, once } from '../core/collections.js';
import { folderOf, foldersAbove } from '../core/paths.js';
import type { Format } from '../formats/format.js';
import { FORMATS } from '../formats/index.js';
import type { Overlay } from './overlay.js';

/** Tells derived files from sources, by their paths alone. */
export function createDerivedPathTest(
  { snapshot, copies }: Overlay,
  manuals: readonly Manual[],
): (path: string) => boolean {
  // An output starts with its manual's name, up to the first dot, so only those manuals are asked about a path.
  const startOf = (path: string): string => /^[^.]*/.exec(path.slice(path.lastIndexOf('/') + 1))?.[0] ?? '';
  const byName = once(() => groupBy(manuals, ({ source, to }) => `${to}/${startOf(source)}`));
  const unnamed = FORMATS.filter((format) => !format.mainFile).map(({ name }): string => name);
  const byFolder = once(() =>
    groupBy(
      manuals.filter(({ formats }) => formats.some((name) => unnamed.includes(name))),
      ({ to }) => to,
    ),
  );
  const candidatesFor = (path: string): Manual[] => [
    ...[...foldersAbove(path), path].flatMap(
      (part) => byName().get(`${folderOf(part)}/${startOf(part)}`) ?? [],
    ),
    ...(byFolder().get(folderOf(path)) ?? []),
  ];

  // `--format` may have built any format, but a tracked NAME.xml is more likely somebody's own.
  const mayHaveBuilt = (format: Format, manual: Manual, path: string): boolean =>
    manual.formats.includes(format.name) || (format.mainFile !== undefined && !snapshot.isTracked(path));
  return (path) =>
    copies.byPath.has(path) ||
    candidatesFor(path).some((manual) =>
      FORMATS.some((format) => mayHaveBuilt(format, manual, path) && format.owns(manual, path)),
    );
}
