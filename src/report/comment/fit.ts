// GitHub refuses a comment that is too long, and one that is cut anywhere may end inside a fence.

/** A part of the comment. It renders itself within a number of bytes, leaving out whole items if it must. */
export type Part = (budget: number) => string;

export function sizeOf(text: string): number {
  return Buffer.byteLength(text);
}

export function paragraphs(...blocks: readonly (string | false | undefined)[]): string {
  return blocks.filter(Boolean).join('\n\n');
}

export function folded(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

/** Shares a budget out evenly. What a short part does not need goes to the longer ones. */
export function fitParts(parts: readonly Part[], budget: number): string[] {
  const texts = parts.map((part) => part(budget));
  const shortestFirst = texts
    .map((text, index) => ({ size: sizeOf(text), index }))
    .sort((a, b) => a.size - b.size);
  let left = budget;
  shortestFirst.forEach(({ size, index }, done) => {
    const share = Math.floor(left / (parts.length - done));
    if (size > share) texts[index] = parts[index]?.(share) ?? '';
    left -= sizeOf(texts[index] ?? '');
  });
  return texts;
}

/** Renders as many of the first items as fit, and says how many are left out. */
export function fitItems<T>(
  items: readonly T[],
  budget: number,
  render: (shown: readonly T[]) => string,
  describeRest: (amount: number) => string,
): string {
  if (items.length === 0) return '';
  const renderFirst = (amount: number): string =>
    paragraphs(
      render(items.slice(0, amount)),
      amount < items.length && `*Left out for length: ${describeRest(items.length - amount)}.*`,
    );
  // No item is shorter than a few bytes, which bounds the work by the budget and not by the list.
  let most = Math.min(items.length, Math.ceil(budget / 4));
  if (sizeOf(renderFirst(most)) <= budget) return renderFirst(most);
  let fitting = -1;
  while (most - fitting > 1) {
    const middle = Math.floor((fitting + most) / 2);
    if (sizeOf(renderFirst(middle)) <= budget) fitting = middle;
    else most = middle;
  }
  return fitting < 0 ? '' : renderFirst(fitting);
}
