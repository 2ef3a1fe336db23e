import { cached } from '../cache/cache.js';
import { isThemeName } from '../config/highlight-names.js';
import { digest } from '../core/digest.js';
import type { Project } from './project.js';

/** Throws the first fault in the repository's own grammars, themes and aliases. It is never asked of a base. */
export async function validateHighlighting({ config, files, cache }: Project): Promise<void> {
  const paths = [
    ...Object.values(config.highlight.grammars),
    ...Object.values(config.highlight.themes).filter((name) => !isThemeName(name)),
  ];
  if (paths.length === 0 && Object.keys(config.highlight.aliases).length === 0) return;
  const found = await Promise.all(paths.map((path) => files.find(path)));
  // The parser and the schemas are slow to load, so the hook pays for them only when these files change.
  await cached(cache, digest('highlighting', config.highlight, found), async () => {
    const onFault = (fault: Error): never => {
      throw fault;
    };
    await (await import('../highlight/grammars.js')).loadGrammars({ files, config, onFault });
    await (await import('../highlight/themes.js')).loadThemes({ files, config, onFault });
    return true;
  });
}
