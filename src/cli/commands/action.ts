import type { Command } from 'commander';
import type { CommonOptions } from '../../project/workspace.js';
import { addCommand } from '../add-command.js';

/** The entry of action.yml. It is hidden, because the Action's inputs are the interface and this is not. */
export function register(program: Command): void {
  addCommand(program, 'action', { hidden: true }).action(async (options: CommonOptions) => {
    const { runAction } = await import('../../action/run.js');
    process.exitCode = await runAction(options);
  });
}
