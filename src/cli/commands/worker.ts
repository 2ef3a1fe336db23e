import type { Command } from 'commander';
import type { CommonOptions } from '../../project/workspace.js';
import { addCommand } from '../add-command.js';
import { runApp } from '../run-app.js';

const HELP = `
It needs APP_ID, PRIVATE_KEY or PRIVATE_KEY_PATH, and the server's REDIS_URL in the environment.
docs/guides/operations.md lists every variable.

Examples:
  REDIS_URL=redis://127.0.0.1:6379 galley worker  take jobs from that server's queue`;

export function register(program: Command): void {
  addCommand(program, 'worker')
    .description('run jobs for a "galley serve" that shares its Redis')
    .addHelpText('after', HELP)
    .action((options: CommonOptions) =>
      runApp(options, async (engine) => {
        const { readWorkerSettings, withStoredSettings } = await import('../../app/settings.js');
        const settings = readWorkerSettings(withStoredSettings(process.env), engine);
        return (await import('../../app/start.js')).startWorker(settings);
      }),
    );
}
