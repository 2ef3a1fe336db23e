import type { Command } from 'commander';
import type { CommonOptions } from '../../project/workspace.js';
import { addCommand } from '../add-command.js';
import { runApp } from '../run-app.js';

const HELP = `
It uses the App that "galley setup" registered, or else APP_ID, PRIVATE_KEY or PRIVATE_KEY_PATH, and WEBHOOK_SECRET.
Webhooks arrive at /api/github/webhooks on HOST and PORT (3000). docs/guides/operations.md lists every variable.

Examples:
  PORT=8080 galley serve                         one process, with its own queue
  REDIS_URL=redis://127.0.0.1:6379 galley serve  share the jobs with workers`;

export function register(program: Command): void {
  addCommand(program, 'serve')
    .description('run the GitHub App')
    .addHelpText('after', HELP)
    .action((options: CommonOptions) =>
      runApp(options, async (engine) => {
        const { readServerSettings, withStoredSettings } = await import('../../app/settings.js');
        const settings = readServerSettings(withStoredSettings(process.env), engine);
        return (await import('../../app/start.js')).startServer(settings);
      }),
    );
}
