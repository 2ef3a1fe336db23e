import { type Literals, locateLines, type Range, wholeLine } from './literals.js';

const DEFINE = /^\s*(?:(?:override|export|private)\s+)*define\s+(?![:?+!]*=)\S/;
const ENDEF = /^\s*endef(?:\s|#|$)/;

/**
 * The parts of a makefile whose white space make keeps: recipes, `define` blocks, continued lines, and the values
 * of variables up to the end of their lines. A comment in a recipe goes to the shell, and make prints it.
 */
export function scanMake(text: string): Literals {
  const ranges: Range[] = [];
  const prefixes = new Set(['\t']);
  let defines = 0;
  let isContinued = false;
  for (const line of locateLines(text)) {
    const isRecipe = prefixes.has(line.text.charAt(0));
    if (isRecipe || isContinued || defines > 0) ranges.push(wholeLine(line));
    else if (/^[^#]*[=;$\\]/.test(line.text)) ranges.push(line);

    if (!isRecipe && !isContinued) {
      if (DEFINE.test(line.text)) defines += 1;
      else if (defines > 0 && ENDEF.test(line.text)) defines -= 1;
      const prefix = /^\s*\.RECIPEPREFIX\s*[:+?]*=\s*(\S)/.exec(line.text)?.[1];
      if (prefix) prefixes.add(prefix);
    }
    isContinued = countFinalBackslashes(line.text) % 2 === 1;
  }
  return { ranges, isComplete: defines === 0 };
}

function countFinalBackslashes(line: string): number {
  let count = 0;
  while (line[line.length - 1 - count] === '\\') count += 1;
  return count;
}
