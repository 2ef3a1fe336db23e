import { readFileSync, writeSync } from 'node:fs';
import { hasCode } from '../core/errors.js';
import { killTree } from './kill-tree.js';
import { OUT_OF_MEMORY_FD } from './messages.js';

const INTERVAL_MS = 100;

/** Runs in a thread of the worker, so that it can act while a render never yields. */
export function startWatchdog(memoryLimit: number, parent: number): void {
  setInterval(() => {
    if (process.ppid !== parent) killTree(process.pid);
    if (process.memoryUsage.rss() + childrenMemory() > memoryLimit) writeSync(OUT_OF_MEMORY_FD, '!');
  }, INTERVAL_MS);
}

/** The memory of the programs that the worker has started, such as Typst. Only Linux tells. */
function childrenMemory(): number {
  const children = readProc(`${process.pid}/task/${process.pid}/children`).match(/\d+/g) ?? [];
  // RssAnon:     1234 kB. This leaves out the pack files that git has mapped.
  const sizes = children.map((pid) => Number(/^RssAnon:\s*(\d+)/m.exec(readProc(`${pid}/status`))?.[1] ?? 0));
  return sizes.reduce((sum, size) => sum + size * 1024, 0);
}

function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'latin1');
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ESRCH', 'EACCES')) return '';
    throw error;
  }
}
