import { spawnSync } from 'node:child_process';
import { hasCode } from '../core/errors.js';

/** Kills a worker and the programs that it has started, such as git and Typst. */
export function killTree(pid: number): void {
  // Windows has no process groups.
  if (process.platform === 'win32') {
    spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true });
    return;
  }
  try {
    process.kill(-pid, 'SIGKILL');
  } catch (error) {
    // For a group that has already ended, macOS says EPERM.
    if (!hasCode(error, 'ESRCH', 'EPERM')) throw error;
  }
}
