import { serveTasks } from '../workers/serve-tasks.js';

// The entry of the App's worker processes.

serveTasks(async () => {
  // The engine loads its parsers when it first needs them. An idle worker can load them ahead of time.
  const [{ WORKER_TASKS }] = await Promise.all([
    import('./tasks/index.js'),
    import('../config/parse.js'),
    import('../asciidoc/analyze.js'),
  ]);
  return WORKER_TASKS;
});
