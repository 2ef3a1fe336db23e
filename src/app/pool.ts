import { packagePath } from '../core/package.js';
import { openPool, type Pool } from '../workers/pool.js';
import type { Settings } from './settings.js';
import type { TASKS } from './tasks/index.js';

export type AppTasks = typeof TASKS;

const VARIABLES = { time: 'GALLEY_RENDER_SECONDS', memory: 'GALLEY_RENDER_MEMORY_MB' } as const;

/** All that a worker sees of the environment. It parses strangers' files, so it is given no secret. */
const PASSED_ON =
  /^(?:PATH|PATHEXT|HOME|USERPROFILE|SYSTEMROOT|TMPDIR|TEMP|TMP|GIT_(?:EXEC_PATH|CONFIG_(?:GLOBAL|SYSTEM|NOSYSTEM)))$/i;

/** The workers that read repositories for the App. */
export function openAppPool({
  renderMs,
  renderMemory,
  allowTex,
}: Pick<Settings, 'renderMs' | 'renderMemory' | 'allowTex'>): Pool<AppTasks> {
  const passed = Object.entries(process.env).filter(([name]) => PASSED_ON.test(name));
  return openPool({
    entry: packagePath('dist/worker.js'),
    env: { ...Object.fromEntries(passed), ...(!allowTex && { GALLEY_TEX: 'off' }) },
    renderMs,
    renderMemory,
    describeLimit: (kind, amount) =>
      `Rendering was stopped at this App's limit of ${amount}. Run "galley build" to see which manual needs ` +
      `that much, or ask whoever runs the App to raise ${VARIABLES[kind]}.`,
  });
}
