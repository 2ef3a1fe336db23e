import { execFileSync } from 'node:child_process';

/** An outer npm hands its flags down in the environment. These would send packages elsewhere, or leave some out. */
const OUTER_SETTINGS =
  /^npm_config_(?:global|location|local_prefix|install_links|dry_run|omit|production|only|package_lock_only|engine_strict)$/i;

/** Runs npm on the package in a folder. No install script is run, and nothing is printed on stdout. */
export function runNpm(args, folder = '.') {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_SETTINGS.test(name)));
  const allArgs = [...args, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  const options = { cwd: folder, env, stdio: ['ignore', process.stderr, process.stderr] };
  // On Windows npm is a batch file, which only a shell can start. No argument holds a path or a user's text.
  if (process.platform === 'win32') execFileSync(`npm ${allArgs.join(' ')}`, { ...options, shell: true });
  else execFileSync('npm', allArgs, options);
}
