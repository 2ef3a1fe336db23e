import { serveTasks } from '../workers/serve-tasks.js';

// The entry of the live preview's worker processes.

serveTasks(async () => (await import('./tasks.js')).TASKS);
