import { readFileSync } from 'node:fs';
import { listFiles, writeFile } from './parts.js';

/**
 * Galley reads files of these packages at run time, and uses a small share of most. That share is copied to
 * dist/node_modules, where `require.resolve` finds it from the bundle as it finds the whole package from the source.
 */
const USED_FILES = {
  'dictionary-en': /^index\.(?:js|aff|dic)$/,
  'font-awesome': /^(?:css\/font-awesome\.css|fonts\/fontawesome-webfont\.svg)$/,
  prismjs: /^(?:components\.json|dependencies\.js|components\/prism-[\w-]+\.js)$/,
  'reveal.js': /^dist\/reveal\.(?:js|css)$/,
};

export const DATA_PACKAGES = {
  name: 'data-packages',
  build() {
    const inputs = Object.entries(USED_FILES).flatMap(([name, isUsed]) => {
      const folder = `node_modules/${name}/`;
      const used = listFiles(folder).filter((path) => isUsed.test(path.slice(folder.length)));
      return [`${folder}package.json`, ...used];
    });
    return { inputs, outputs: inputs.map((path) => writeFile(`dist/${path}`, readFileSync(path))) };
  },
};
