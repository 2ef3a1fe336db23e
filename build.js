import { BUNDLES } from './scripts/bundles.js';
import { DATA_PACKAGES } from './scripts/data-packages.js';
import { FONTS } from './scripts/fonts.js';
import { LICENCES } from './scripts/licences.js';
import { withLock } from './scripts/lock.js';
import { buildPart, removeStrayFiles } from './scripts/parts.js';
import { SOURCE } from './scripts/source.js';
import { TYPES } from './scripts/types.js';

// node build.js [--no-types] [PATH]
// Builds dist/, skipping each part that is up to date. Given a path in dist/, it builds only what that file needs.
// --no-types leaves out the types and the licence texts, which a package needs and a run does not.

const args = process.argv.slice(2);
const path = args.find((arg) => !arg.startsWith('--'));
const parts = [
  ...BUNDLES,
  FONTS,
  DATA_PACKAGES,
  SOURCE,
  ...(args.includes('--no-types') ? [] : [TYPES, LICENCES]),
];
const needed = parts.filter(({ usedBy }) => path && usedBy?.test(path));

await withLock('build', async () => {
  for (const part of needed.length > 0 ? needed : parts) await buildPart(part);
  if (needed.length === 0) removeStrayFiles();
});
