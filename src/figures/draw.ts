import { type ChildProcess, fork } from 'node:child_process';
import type { Cache } from '../cache/cache.js';
import { digest } from '../core/digest.js';
import { GalleyError } from '../core/errors.js';
import { MIB } from '../core/limits.js';
import { packagePath } from '../core/package.js';
import type { Drawing, DrawRequest } from './drawing.js';

export interface FigureLimits {
  readonly seconds: number;
  /** Bytes, for each of the JavaScript heap and Graphviz's memory. */
  readonly memory: number;
  /** Bytes of one figure's source, and of its SVG. */
  readonly size: number;
}

export const FIGURE_LIMITS: FigureLimits = { seconds: 60, memory: 512 * MIB, size: 8 * MIB };

/** The process is kept this long for the next manual, since PlantUML takes a second to start. */
const IDLE_SECONDS = 30;
const WASM_PAGE_SIZE = 65_536;

let running: ChildProcess | undefined;
let runningMemory: number | undefined;
let idleTimer: NodeJS.Timeout | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Draws a figure, unless the cache has it. */
export async function drawFigure(
  cache: Cache,
  request: DrawRequest,
  limits: FigureLimits = FIGURE_LIMITS,
): Promise<Drawing> {
  const tooLarge: Drawing = { failure: 'limit', reason: `it is larger than ${limits.size / MIB} MiB` };
  if (request.source.length > limits.size) return tooLarge;
  const key = `figure ${digest(request)}`;
  const known = cache.get<Drawing>(key);
  if (known) return known;
  const turn = queue.then(() => drawInProcess(request, limits));
  queue = turn.catch(() => undefined);
  const drawing = await turn;
  if ('svg' in drawing && drawing.svg.length > limits.size) return tooLarge;
  // Running out of time may be the machine's fault.
  if ('svg' in drawing || drawing.failure !== 'limit') cache.put(key, drawing);
  return drawing;
}

/** Renderers run in a process of their own, where they can be stopped, and see no locale, time zone or secret. */
function startProcess({ memory }: FigureLimits): ChildProcess {
  const child = fork(packagePath('dist/figures.cjs'), [], {
    env: { TZ: 'UTC', LC_ALL: 'C' },
    execArgv: [`--max-old-space-size=${memory / MIB}`, `--wasm-max-mem-pages=${memory / WASM_PAGE_SIZE}`],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  // While a figure is drawn, the timer of its time limit keeps Node alive.
  child.unref();
  child.channel?.unref();
  child.on('exit', () => {
    if (running === child) running = undefined;
  });
  return child;
}

function stopProcess(): void {
  running?.kill('SIGKILL');
  running = undefined;
}

async function drawInProcess(request: DrawRequest, limits: FigureLimits): Promise<Drawing> {
  clearTimeout(idleTimer);
  if (runningMemory !== limits.memory) stopProcess();
  runningMemory = limits.memory;
  running ??= startProcess(limits);
  const child = running;
  const cleanups: (() => unknown)[] = [];
  try {
    const drawing = await new Promise<Drawing>((resolve, reject) => {
      const listen = <T extends unknown[]>(event: string, listener: (...values: T) => void): void => {
        child.on(event, listener as () => void);
        cleanups.push(() => child.off(event, listener as () => void));
      };
      const fail = (reason: string): void =>
        reject(new GalleyError(`The process that draws figures stopped: ${reason}.`));
      const timer = setTimeout(
        () => resolve({ failure: 'limit', reason: `it takes more than ${limits.seconds} s` }),
        limits.seconds * 1000,
      );
      cleanups.push(() => clearTimeout(timer));
      listen('message', resolve);
      listen('error', ({ message }: Error) => fail(message));
      listen('exit', (status: number | null, signal: string | null) => {
        // V8 aborts when its heap is full. On Windows that shows as status 134.
        if (signal === 'SIGABRT' || signal === 'SIGTRAP' || status === 134)
          resolve({ failure: 'limit', reason: `it needs more than ${limits.memory / MIB} MiB of memory` });
        else fail(signal ?? `exit status ${status}`);
      });
      child.send(request, () => undefined);
    });
    // After a crash, a renderer's state could change the next picture.
    if ('failure' in drawing && (drawing.failure === 'limit' || drawing.isCrash)) stopProcess();
    return drawing;
  } finally {
    for (const cleanup of cleanups) cleanup();
    idleTimer = setTimeout(stopProcess, IDLE_SECONDS * 1000).unref();
  }
}
