import picomatch from 'picomatch';

/** Matches as a `.gitattributes` pattern does. A folder's path ends in a slash. */
export function wildmatch(pattern: string): (path: string) => boolean {
  const foldersOnly = pattern.endsWith('/');
  const glob = pattern.replace(/\/$/, '');
  const isAnchored = glob.includes('/');
  const matches = compile(glob.replace(/^\//, ''));
  return (path) => {
    if (foldersOnly && !path.endsWith('/')) return false;
    const bare = path.endsWith('/') ? path.slice(0, -1) : path;
    return matches(isAnchored ? bare : bare.slice(bare.lastIndexOf('/') + 1));
  };
}

function compile(glob: string): (path: string) => boolean {
  // Nearly every pattern is a name or `*.ext`, and a hook compiles them all at each commit.
  if (!/[*?[\\]/.test(glob)) return (path) => path === glob;
  if (/^\*[^*?[\\/]*$/.test(glob)) return (path) => path.endsWith(glob.slice(1)) && !path.includes('/');
  const literal = glob.replace(/\\.|[(){}|+@"]/g, (text) => (text.length > 1 ? text : `\\${text}`));
  const pattern = picomatch.makeRe(literal.replace(/\/\*\*$/, '/**/*'), {
    dot: true,
    posix: true,
    windows: false,
  });
  return (path) => pattern.test(path);
}
