import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { count } from '../../core/words.js';
import type { CommonOptions } from '../../project/workspace.js';
import { printLines, tell } from '../../report/terminal/output.js';
import type { RegisterOptions } from '../../setup/register.js';
import { addCommand } from '../add-command.js';

interface Options extends CommonOptions, RegisterOptions {
  readonly check?: boolean;
}

const HELP = `
The App's secrets go into app.env in the data folder (GALLEY_DATA_DIR), where "galley serve" finds them.
For GitHub Enterprise, set GHE_HOST. With --check, the exit status is 1 if there is a fault.

Examples:
  galley setup --url https://galley.example.com             register the App for your account
  galley setup --url https://galley.example.com --org acme  or for an organisation
  galley setup --check                                      test the registration, and name each repair`;

export function register(program: Command): void {
  addCommand(program, 'setup')
    .description('register the GitHub App, or test its registration')
    .option(
      '--url <address>',
      'where GitHub reaches "galley serve" (default: GALLEY_PUBLIC_URL, or the page asks)',
    )
    .option('--org <name>', 'register the App for this organisation, not for your account')
    .option('--name <name>', "the App's name, which must be unique on GitHub")
    .option('--port <number>', 'the port of the page, on 127.0.0.1 (default: any free port)', parsePort)
    .option('--force', 'register another App, and keep a copy of the settings of the present one')
    .addOption(
      new Option('--check', 'test the App that is registered').conflicts([
        'url',
        'org',
        'name',
        'port',
        'force',
      ]),
    )
    .addHelpText('after', HELP)
    .action((options: Options) => (options.check ? check(options) : registerApp(options)));
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a whole number up to 65535.');
}

async function registerApp(options: Options): Promise<void> {
  const { startRegistration } = await import('../../setup/register.js');
  const { url, registered } = await startRegistration(process.env, options, tell);
  printLines(['Open this page in your browser, and press its button:', '', `  ${url}`, '']);
  if (process.env.SSH_CONNECTION) {
    const { port } = new URL(url);
    tell(`To reach it from your own computer, connect with: ssh -L ${port}:127.0.0.1:${port} THIS-HOST`);
  }
  const { name, installUrl, settingsPath } = await registered;
  if (process.env.APP_ID)
    tell('APP_ID is set in the environment. Unset it, or "galley serve" will not use the new App.');
  printLines([
    `Registered "${name}". Its secrets are in ${settingsPath}.`,
    'Start it with "galley serve", and test it with "galley setup --check".',
    'Install it on your repositories:',
    '',
    `  ${installUrl}`,
  ]);
}

async function check({ config, cache }: Options): Promise<void> {
  const { checkSetup } = await import('../../setup/check.js');
  const totals = { ok: 0, warning: 0, fault: 0 };
  for await (const { topic, status, text, repair } of checkSetup(process.env, {
    config: config && resolve(config),
    cache,
  })) {
    totals[status]++;
    const start = `${status.padEnd(9)}${topic.padEnd(15)}`;
    printLines([start + text, ...(repair ? [`${' '.repeat(start.length)}Repair: ${repair}`] : [])]);
  }
  const faults = totals.fault > 0 ? count(totals.fault, 'fault') : 'No faults';
  printLines(['', `${faults}${totals.warning > 0 ? `, and ${count(totals.warning, 'warning')}` : ''}.`]);
  process.exitCode = totals.fault > 0 ? 1 : 0;
}
