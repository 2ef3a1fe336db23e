import { shellWord } from '../core/printable.js';

/** The git setting that holds this clone's command, so that the script itself names no path of one machine. */
export const COMMAND_SETTING = 'galley.hook';
/** It has no extension, because Node would refuse to run a script with an unknown one. */
export const EARLIER_HOOK = 'pre-commit-before-galley';

const SIGNATURE = '# Written by "galley hook install". "galley hook uninstall" takes it away.';

export function isGalleyScript(script: string): boolean {
  return script.includes(SIGNATURE);
}

/** The pre-commit hook. `earlier` is the text of the hook that it replaces, and runs first. */
export function hookScript(earlier: string | undefined, isShared: boolean): string {
  return `#!/bin/sh
${SIGNATURE}

earlier="$(dirname "$0")/${EARLIER_HOOK}"
if [ -x "$earlier" ]; then ${callOf(earlier ?? '')} || exit; fi

# The setting holds Node, Galley and its arguments, as they were at the installation.
eval "set -- $(git config --local --get ${COMMAND_SETTING})"
${isShared ? SHARED_GUARD : ''}if [ -f "$2" ]; then
  if [ -x "$1" ]; then exec "$@"; fi
  shift
  exec node "$@"
fi
for galley in ./node_modules/.bin/galley galley; do
  if command -v "$galley" >/dev/null; then exec "$galley" hook run; fi
done
echo "Galley is not where it was. Install it and run 'galley hook install', or delete $0." >&2
exit 2
`;
}

const SHARED_GUARD = `# Other repositories use this folder too, and have not asked for Galley.
if [ $# = 0 ]; then exit 0; fi
`;

/**
 * Hook managers use one script for every hook, which learns its job from its own name. Such a script is read
 * by its shell under the name that it had. One that looks for its real file must be run as a program.
 */
function callOf(earlier: string): string {
  const shell = /^#!\s*(\S*\/(?:env )?(?:ba|da|k)?sh(?: -\w+)?)\s*\n/.exec(earlier)?.[1];
  const goesByName =
    /basename|\$\{0##|^\. .*dirname/m.test(earlier) && !/BASH_SOURCE|readlink|realpath/.test(earlier);
  if (!shell || !goesByName) return '"$earlier"';
  return `earlier=$earlier ${shell.split(' ').map(shellWord).join(' ')} -c '. "$earlier"' "$0"`;
}
