// The comments by which editorconfig-checker is told to pass over part of a file. Galley reads the same settings,
// so it passes over the same lines.

const PREFIX = 'editorconfig-checker-';

export interface Exemptions {
  readonly isWholeFile: boolean;
  readonly lines: ReadonlySet<number>;
}

export function findExemptions(lines: readonly string[]): Exemptions {
  const exempt = new Set<number>();
  let isDisabled = false;
  for (const [index, text] of lines.entries()) {
    const hasComment = text.includes(PREFIX);
    if (hasComment && text.includes(`${PREFIX}enable`)) isDisabled = false;
    if (hasComment && text.includes(`${PREFIX}disable-next-line`)) exempt.add(index + 2);
    if (hasComment && text.includes(`${PREFIX}disable-line`)) exempt.add(index + 1);
    // Below the first line, `disable-file` acts like `disable`.
    if (hasComment && /editorconfig-checker-disable(?!-line|-next-line)/.test(text)) isDisabled = true;
    if (isDisabled) exempt.add(index + 1);
  }
  return { isWholeFile: lines[0]?.includes(`${PREFIX}disable-file`) ?? false, lines: exempt };
}
