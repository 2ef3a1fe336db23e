// The outlines that a tag such as `{d}` puts in the place of a box.

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

const SLANT = 8;

/** SVG path data for each tag. */
export const SHAPES: ReadonlyMap<string, (box: Box) => string> = new Map<string, (box: Box) => string>([
  ['d', documentShape],
  ['s', storageShape],
  ['o', ellipseShape],
  [
    'io',
    ({ left, top, right, bottom }) =>
      `M${left + SLANT} ${top}H${right + SLANT}L${right - SLANT} ${bottom}H${left - SLANT}Z`,
  ],
  [
    'mo',
    ({ left, top, right, bottom }) =>
      `M${left - SLANT} ${top}H${right + SLANT}L${right - SLANT} ${bottom}H${left + SLANT}Z`,
  ],
  [
    'tr',
    ({ left, top, right, bottom }) =>
      `M${left + SLANT} ${top}H${right - SLANT}L${right + SLANT} ${bottom}H${left - SLANT}Z`,
  ],
  ['c', decisionShape],
]);

function documentShape({ left, top, right, bottom }: Box): string {
  const [middle, quarter, wave] = [(left + right) / 2, (right - left) / 4, Math.min(12, (bottom - top) / 4)];
  return `M${left} ${top}H${right}V${bottom}Q${right - quarter} ${bottom - wave} ${middle} ${bottom}T${left} ${bottom}Z`;
}

function storageShape({ left, top, right, bottom }: Box): string {
  const rise = Math.min(7, (bottom - top) / 5);
  const arc = `A${(right - left) / 2} ${rise} 0 0`;
  const [lid, base] = [top + rise, bottom - rise];
  const body = `M${left} ${lid}${arc} 1 ${right} ${lid}V${base}${arc} 1 ${left} ${base}Z`;
  return `${body}M${right} ${lid}${arc} 1 ${left} ${lid}`;
}

function ellipseShape({ left, top, right, bottom }: Box): string {
  const middle = (top + bottom) / 2;
  const arc = `A${(right - left) / 2} ${(bottom - top) / 2} 0 0 1`;
  return `M${left} ${middle}${arc} ${right} ${middle}${arc} ${left} ${middle}Z`;
}

function decisionShape({ left, top, right, bottom }: Box): string {
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  return `M${x} ${top}L${right} ${y}L${x} ${bottom}L${left} ${y}Z`;
}
