// The program that `draw.ts` starts. It draws one figure at a time, and ends with its parent.
import { Worker } from 'node:worker_threads';
import { messageOf } from '../core/errors.js';
import type { Drawing, DrawRequest, Renderer, RendererName } from './drawing.js';

const RENDERERS: Readonly<Record<RendererName, () => Promise<{ draw: Renderer }>>> = {
  ditaa: () => import('./renderers/ditaa/draw.js'),
  graphviz: () => import('./renderers/graphviz.js'),
  mathjax: () => import('./renderers/mathjax.js'),
  mermaid: () => import('./renderers/mermaid.js'),
  plantuml: () => import('./renderers/plantuml.js'),
  wavedrom: () => import('./renderers/wavedrom.js'),
};

/** A Gantt chart marks today, and PlantUML can print the date. Here it is always the start of 1970. */
function stopClock(): void {
  Date.now = () => 0;
  globalThis.Date = new Proxy(Date, {
    apply: (RealDate) => new RealDate(0).toString(),
    construct: (RealDate, values, target) =>
      Reflect.construct(RealDate, values.length > 0 ? values : [0], target),
  });
}

/** Each figure gets the same random numbers, whatever was drawn before it. */
function resetRandomNumbers(): void {
  let state = 1;
  Math.random = () => {
    state = (state * 48_271) % 0x7fff_ffff;
    return state / 0x7fff_ffff;
  };
}

/** A renderer that is stuck in a loop would not notice that its parent was killed, so a thread watches for that. */
function endWithParent(): void {
  const watch = `setInterval(() => {
    try { process.kill(${process.ppid}, 0); } catch { process.kill(process.pid, 'SIGKILL'); }
  }, 1000);`;
  new Worker(watch, { eval: true }).unref();
}

async function answer(request: DrawRequest): Promise<Drawing> {
  const { draw } = await RENDERERS[request.renderer]();
  resetRandomNumbers();
  try {
    return await draw(request);
  } catch (error) {
    // A renderer reports the faults that it recognises. A crash says nothing about the source.
    return { failure: 'unsupported', reason: messageOf(error), isCrash: true };
  }
}

endWithParent();
stopClock();
// No renderer reads from the network. This keeps it so in a later version of one.
for (const name of ['fetch', 'WebSocket', 'EventSource']) Reflect.deleteProperty(globalThis, name);
process.on('disconnect', () => process.exit());
process.on('message', async (request: DrawRequest) => process.send?.(await answer(request)));
