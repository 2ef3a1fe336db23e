import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'yaml';
import { startGitHub } from '../app/support/app.js';
import { FILES, MANUAL, manual } from '../app/support/sample.js';
import type { Machine } from './machine.js';

/** Runs the Action twice, each time from a new copy as a runner does. Returns the folder of the second copy. */
export async function tryAction(machine: Machine, source: string): Promise<string> {
  const github = await startGitHub();
  const action = machine.path('action');
  try {
    const repo = await github.createRepository('acme/manual', FILES, { installed: false });
    const pull = await repo.openPull({ [MANUAL]: manual('See <<nowhere>>.') });
    const workspace = machine.path('workspace');
    machine.run(machine.home, 'git', 'clone', '-q', repo.gitDir, workspace);
    const [head, base] = [
      { sha: pull.headSha, ref: 'topic' },
      { sha: repo.head('refs/heads/main'), ref: 'main' },
    ];
    const event = { repository: repo, pull_request: { number: pull.number, state: 'open', head, base } };
    writeFileSync(machine.path('event.json'), JSON.stringify(event));
    const env = {
      GITHUB_ACTION_PATH: action,
      GITHUB_API_URL: github.apiUrl,
      GITHUB_SERVER_URL: github.url,
      GITHUB_REPOSITORY: repo.fullName,
      GITHUB_EVENT_NAME: 'pull_request',
      GITHUB_EVENT_PATH: machine.path('event.json'),
      GITHUB_WORKSPACE: workspace,
    };

    for (const run of ['cold', 'warm']) {
      rmSync(action, { recursive: true, force: true });
      cpSync(source, action, { recursive: true, filter: (path) => basename(path) !== '.git' });
      const npmRunsBefore = machine.npmLogs().length;
      const { status, log } = await runSteps(machine, env, github.token());
      assert.match(log, /::error .*nowhere/);
      assert.equal(status, 1);
      assert.equal(machine.npmLogs().length > npmRunsBefore, run === 'cold', 'Only a cold run starts npm.');
    }
    return action;
  } finally {
    await github.close();
  }
}

/** As much of a runner as action.yml needs. A folder stands in for the cache service. */
async function runSteps(machine: Machine, runnerEnv: Record<string, string>, token: string) {
  const { inputs, runs } = parse(readFileSync(join(runnerEnv.GITHUB_ACTION_PATH!, 'action.yml'), 'utf8'));
  const values: Record<string, string> = { 'github.token': token };
  const expand = (text: string) => text.replace(/\$\{\{ (\S+) \}\}/g, (_, name) => values[name] ?? '');
  const holds = (comparison: string) => {
    const [, name, operator, text] = /^(\S+) (==|!=) '(.*)'$/.exec(comparison)!;
    return ((values[name!] ?? '') === text) === (operator === '==');
  };
  for (const [name, input] of Object.entries<any>(inputs)) values[`inputs.${name}`] = expand(input.default);

  let result = { status: 0, log: '' };
  for (const step of runs.steps) {
    if (result.status !== 0 || (step.if && !step.if.split(' && ').every(holds))) continue;
    if (step.uses) {
      const entry = machine.path('cache', expand(step.with.key));
      const paths = expand(step.with.path).trim().split('\n');
      const isRestore = /^actions\/cache\/(restore|save)@/.exec(step.uses)![1] === 'restore';
      values[`steps.${step.id}.outputs.cache-hit`] = String(existsSync(entry));
      for (const path of isRestore && !existsSync(entry) ? [] : paths) {
        const ends: [string, string] = [path, join(entry, basename(path))];
        if (isRestore) ends.reverse();
        cpSync(...ends, { recursive: true, verbatimSymlinks: true });
      }
      continue;
    }
    const output = machine.path('step-output');
    writeFileSync(output, '');
    const own = Object.entries<string>(step.env ?? {}).map(([name, value]) => [name, expand(value)]);
    const env = { ...machine.env, ...runnerEnv, ...Object.fromEntries(own), GITHUB_OUTPUT: output };
    result = await new Promise((resolve) => {
      execFile('bash', ['-e', '-c', step.run], { cwd: runnerEnv.GITHUB_WORKSPACE, env }, (error, out, err) =>
        resolve({ status: Number(error?.code ?? 0), log: out + err }),
      );
    });
    for (const [, name, value] of readFileSync(output, 'utf8').matchAll(/^(.*?)=(.*)$/gm))
      values[`steps.${step.id}.outputs.${name}`] = value!;
  }
  return result;
}
