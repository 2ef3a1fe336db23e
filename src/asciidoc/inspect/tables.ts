import type { ConversionRecorder } from './conversion-recorder.js';
import type { ManualLine } from './lines.js';

/** Whether the cells that a table dropped at `position` were all empty: its last words are then still in it. */
export function dropsOnlyEmptyCells(
  recorder: ConversionRecorder,
  lines: readonly ManualLine[],
  position: number,
): boolean {
  const words = (text: string): string => text.replace(/[\s|!,:"]/g, '');
  const table = recorder.tables.findLast((table) => recorder.positionOf(table) <= position);
  if (!table) return false;
  const cells = [...table.rows.head, ...table.rows.body, ...table.rows.foot].flat();
  const kept = cells.map((cell) => words(cell.source() ?? '')).findLast(Boolean);
  const end = lines.findIndex(({ text }, index) => index >= position && /^[|!,:]={3,}$/.test(text));
  const written = words(
    lines
      .slice(Math.max(0, end - 20), end)
      .map(({ text }) => text)
      .join(''),
  );
  return kept !== undefined && written.endsWith(kept.slice(-200));
}
