import picomatch from 'picomatch';

type Matcher = (path: string) => boolean;

/** Matches a path that one of `globs` takes and none of `exclude` does. Dot files are like any other. */
export function globMatcher(globs: readonly string[], exclude: readonly string[] = []): Matcher {
  const isNegated = (glob: string): boolean => /^!(?!\()/.test(glob);
  const wanted = anyOf(globs.filter((glob) => !isNegated(glob)));
  const unwanted = anyOf([...exclude, ...globs.filter(isNegated).map((glob) => glob.slice(1))]);
  return (path) => wanted(path) && !unwanted(path);
}

function anyOf(globs: readonly string[]): Matcher {
  const patterns = globs.map((glob) => picomatch.makeRe(glob, { dot: true, windows: false, flags: 's' }));
  return (path) => globs.includes(path) || patterns.some((pattern) => pattern.test(path));
}
