import { existsSync, lstatSync, readdirSync, realpathSync, renameSync, statSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installBuildTools } from './build-tools.js';

// npm runs this after `npm ci`, before `npm pack`, and in a temporary clone when it installs Galley from git.

const NAME = 'galley-bot';

undoLinkToTemporaryClone();
installBuildTools();
await import('../build.js');

/**
 * Works around https://github.com/npm/cli/issues/6984. During `npm install --global git+URL`, npm starts a second
 * npm in the clone to fetch the devDependencies, and hands down --global by mistake. The second npm therefore
 * moves the first one's folder aside and puts a link to the clone in its place, and the clone is soon deleted.
 *
 * This puts the folder back. Nothing is being unpacked into it meanwhile, because package.json has
 * `bundleDependencies`, and npm unpacks such a package before it starts on any of its dependencies.
 * In a global installation of such a package, npm 10 forgets which of the indirect dependencies are optional, and
 * installs the native code of every platform. So package.json lists those packages as `optionalDependencies` too.
 */
function undoLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isSecondNpm, npm_config_global_prefix: prefix } = process.env;
  if (!isSecondNpm || !prefix) return;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const link = join(folder, NAME);
  const isLinkToClone =
    existsSync(link) && lstatSync(link).isSymbolicLink() && realpathSync(link) === realpathSync('.');
  if (!isLinkToClone) return;

  const [movedAside] = readdirSync(folder)
    .filter((name) => name.startsWith(`.${NAME}-`))
    .map((name) => join(folder, name))
    .sort((a, b) => statSync(b).ctimeMs - statSync(a).ctimeMs);
  if (!movedAside) return;
  unlinkSync(link);
  renameSync(movedAside, link);
}
