import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { TestContext } from 'vitest';
import { leaveQuickTier } from './tiers.js';

export function findProgram(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, process.platform === 'win32' ? `${name}.exe` : name))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/** The path of an outside program. Where it is missing the test is skipped, or fails under CI. */
export function needProgram(context: Pick<TestContext, 'skip'>, name: string): string {
  if (name !== 'git') leaveQuickTier(`it needs ${name}`);
  const path = findProgram(name);
  if (path) return path;
  if (process.env.CI === 'true') throw new Error(`${name} is not installed, and CI must run this test.`);
  console.warn(`Skipped: ${name} is not installed.`);
  return context.skip(`${name} is not installed`);
}
