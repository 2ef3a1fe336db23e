import picomatch from 'picomatch';
import { matchesGlob } from './glob-pieces.js';
import { parseGlob } from './parse-glob.js';

type Matcher = (path: string) => boolean;

/** Matches a path that one of `globs` takes and none of `exclude` does. Dot files are like any other. */
export function globMatcher(globs: readonly string[], exclude: readonly string[] = []): Matcher {
  const isNegated = (glob: string): boolean => /^!(?!\()/.test(glob);
  const wanted = anyOf(globs.filter((glob) => !isNegated(glob)));
  const unwanted = anyOf([...exclude, ...globs.filter(isNegated).map((glob) => glob.slice(1))]);
  return (path) => wanted(path) && !unwanted(path);
}

function anyOf(globs: readonly string[]): Matcher {
  const matchers = globs.map(compile);
  return (path) => globs.includes(path) || matchers.some((matches) => matches(path));
}

/** picomatch's expressions backtrack, so with more stars than this in one name, one path could take minutes. */
const MAX_STARS = 3;

function compile(glob: string): Matcher {
  const names = glob.split('/');
  const starCounts = names.map((name) => name.match(/\*+/g)?.length ?? 0);
  if (Math.max(...starCounts, names.filter((name) => name === '**').length) <= MAX_STARS) {
    const pattern = picomatch.makeRe(glob, { dot: true, windows: false, flags: 's' });
    return (path) => pattern.test(path);
  }
  const simplified = names.map((name) => (name === '**' ? name : name.replace(/\*+/g, '*')));
  const pieces = parseGlob(`/${simplified.join('/')}`);
  return (path) => matchesGlob(pieces, `/${path}`);
}
