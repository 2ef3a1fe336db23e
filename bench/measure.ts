import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

export type Command = readonly [program: string, ...args: string[]];

/** One side of a comparison. `prepare` is not timed. */
export interface Work {
  prepare?(): unknown;
  readonly commands: readonly Command[];
}

/** Something that can be measured again and again. */
export interface Side {
  seconds(): Promise<number>;
  peakMemory(): Promise<number | undefined> | number | undefined;
  stop?(): Promise<void>;
}

export const sideOf = (work: Work, cwd: string): Side => ({
  seconds: () => seconds(work, cwd),
  peakMemory: () => peakMemory(work, cwd),
});

export const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;

export const isInstalled = (program: string) =>
  process.env.PATH!.split(delimiter).some((folder) => existsSync(resolve(folder, program)));

/** Findings are no failure of the benchmark, but a status above 1 is. */
async function run([program, ...args]: Command, cwd: string, watch?: (pid: number) => void) {
  const child = spawn(program, args, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
  let stderr = '';
  child.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  const timer = watch && setInterval(() => watch(child.pid!), 5);
  const [status] = await once(child, 'close');
  clearInterval(timer);
  if (status > 1 || status === null) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr}`);
}

export async function seconds(work: Work, cwd: string) {
  await work.prepare?.();
  const start = performance.now();
  for (const command of work.commands) await run(command, cwd);
  return (performance.now() - start) / 1000;
}

/** The peaks of a process and of all that it starts, summed, in MB. It has a run of its own, since watching takes time. */
export async function peakMemory(work: Work, cwd: string) {
  if (!existsSync('/proc/self/status')) return undefined;
  await work.prepare?.();
  let peak = 0;
  for (const command of work.commands) {
    await run(command, cwd, (pid) => {
      peak = Math.max(peak, treePeak(pid));
    });
  }
  return peak / 1024;
}

export function treePeak(pid: number): number {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return children.reduce((sum, child) => sum + treePeak(Number(child)), own);
  } catch {
    // The process has just ended.
    return 0;
  }
}
