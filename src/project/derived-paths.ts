import type { Manual } from '../asciidoc/job.js';
import type { Format } from '../formats/format.js';
import { FORMATS } from '../formats/index.js';
import type { Overlay } from './overlay.js';

/** Tells derived files from sources, by their paths alone. */
export function createDerivedPathTest(
  { snapshot, copies }: Overlay,
  manuals: readonly Manual[],
): (path: string) => boolean {
  // `--format` may have built any format, but a tracked NAME.xml is more likely somebody's own.
  const mayHaveBuilt = (format: Format, manual: Manual, path: string): boolean =>
    manual.formats.includes(format.name) || (format.mainFile !== undefined && !snapshot.isTracked(path));
  const isOutput = (manual: Manual, path: string): boolean =>
    path.startsWith(manual.to) &&
    FORMATS.some((format) => mayHaveBuilt(format, manual, path) && format.owns(manual, path));
  return (path) => copies.byPath.has(path) || manuals.some((manual) => isOutput(manual, path));
}
