import type { Command, CommandOptions } from 'commander';
import { CONFIG_PATH } from '../project/load-config.js';

/** A command with the options that all of them take. */
export function addCommand(program: Command, name: string, options?: CommandOptions): Command {
  return program
    .command(name, options)
    .option('--config <file>', `read this configuration, not ${CONFIG_PATH}`)
    .option('--no-cache', 'neither read nor write the cache')
    .option('--debug', 'show the stack if Galley itself fails');
}
