import { APP_LOGIN, appOf } from '../auth.js';
import { found, page, Refusal, Violation } from '../http.js';
import type { Repository } from '../repository.js';
import { type Call, created, type Operations, ok } from './operation.js';

export interface CheckRun {
  id: number;
  name: string;
  head_sha: string;
  external_id: string;
  status: string;
  conclusion: string | null;
  output: { title?: string; summary?: string; text?: string };
  annotations: any[];
  /** How many annotations each request brought. */
  batches: number[];
  actions: { label: string; description: string; identifier: string }[];
  app: ReturnType<typeof appOf>;
}

function view(repo: Repository, { annotations, batches: _, actions: __, ...run }: CheckRun) {
  const output = { ...run.output, annotations_count: annotations.length };
  return { ...run, output, html_url: `${repo.url}/runs/${run.id}` };
}

/** For a fork's commit, GitHub names neither a branch nor a pull request. */
export function suiteEvent(repo: Repository, head_sha: string, action: string) {
  const pulls = repo.pulls.filter(
    (pull) => pull.source === repo && pull.state === 'open' && pull.headSha === head_sha,
  );
  const branches = ['for-each-ref', '--count=1', '--format=%(refname:lstrip=2)', 'refs/heads'];
  const head_branch = repo.git(...branches, `--points-at=${head_sha}`) || null;
  const pull_requests = pulls.map((pull) => pull.toJSON());
  return {
    action,
    check_suite: { id: repo.id, head_sha, head_branch, pull_requests, app: appOf(APP_LOGIN) },
  };
}

export function checkEvent(repo: Repository, run: CheckRun, action: string) {
  const { check_suite } = suiteEvent(repo, run.head_sha, action);
  return { action, check_run: { ...view(repo, run), check_suite, pull_requests: check_suite.pull_requests } };
}

function demand(condition: boolean, message: string) {
  if (!condition) throw new Violation(422, `Validation Failed: ${message}`);
}

const fits = (text: string | undefined, bytes: number) => Buffer.byteLength(text ?? '') <= bytes;

function validate({ status, conclusion, output = {} }: any) {
  demand(status !== 'completed' || conclusion, 'a completed run needs a conclusion');
  demand(conclusion !== 'stale', 'only GitHub can set stale');
  demand(fits(output.title, 255), 'title exceeds 255 bytes');
  demand(fits(output.summary, 65_535) && fits(output.text, 65_535), 'exceeds a maximum bytesize of 65535');
  for (const note of output.annotations ?? []) {
    demand(fits(note.message, 65_536) && fits(note.raw_details, 65_536), 'an annotation exceeds 64 KB');
    demand(note.message !== '' && note.path !== '', 'an annotation is blank');
    demand([...(note.title ?? '')].length <= 255, 'the title of an annotation exceeds 255 characters');
    demand(note.start_line >= 1 && note.end_line >= note.start_line, 'lines count from 1');
    if (note.start_column === undefined && note.end_column === undefined) continue;
    demand(note.start_line === note.end_line, 'columns are allowed on one line only');
    demand(note.start_column >= 1 && note.end_column >= note.start_column, 'columns count from 1');
  }
}

function apply(run: CheckRun, { output, ...fields }: any) {
  const { annotations, ...text } = output ?? {};
  Object.assign(run, fields, fields.conclusion ? { status: 'completed' } : {});
  Object.assign(run.output, text);
  if (!annotations?.length) return;
  run.annotations.push(...annotations);
  run.batches.push(annotations.length);
}

const runOf = ({ repo, params }: Call) => found(repo.checkRuns.find(({ id }) => id === params.check_run_id));

export const checks: Operations = {
  'checks/create': [
    'checks:write',
    ({ github, repo, actor, body }) => {
      const app = appOf(actor.login);
      if (!app) throw new Refusal(403, 'You must authenticate via a GitHub App.');
      validate(body);
      demand(repo.head(body.head_sha) === body.head_sha, `No commit found for SHA: ${body.head_sha}`);
      const blank = { external_id: '', status: 'queued', conclusion: null, output: {} };
      const { name, head_sha } = body;
      const run = {
        id: github.nextId(),
        name,
        head_sha,
        app,
        annotations: [],
        batches: [],
        actions: [],
        ...blank,
      };
      apply(run, body);
      repo.checkRuns.push(run);
      const namesakes = repo.checkRuns.filter((one) => one.name === name && one.head_sha === head_sha);
      if (namesakes.length > 1000) repo.checkRuns.splice(repo.checkRuns.indexOf(namesakes[0]!), 1);
      return created(view(repo, run));
    },
  ],

  'checks/update': [
    'checks:write',
    (call) => {
      const run = runOf(call);
      if (run.app?.id !== appOf(call.actor.login)?.id) throw new Violation(403, 'Another App made this run.');
      validate(call.body);
      apply(run, call.body);
      return ok(view(call.repo, run));
    },
  ],

  'checks/list-annotations': ['checks:read', (call) => page(call.url, runOf(call).annotations)],

  'checks/list-for-ref': [
    'checks:read',
    ({ repo, url, params: { ref, check_name, status, app_id, filter = 'latest' } }) => {
      const sha = repo.head(ref);
      if (!sha) throw new Refusal(422, `No commit found for SHA: ${ref}`);
      const all = repo.checkRuns.filter((run) => run.head_sha === sha).toReversed();
      const runs = all
        .filter(
          (run) =>
            filter === 'all' ||
            run === all.find((one) => one.name === run.name && one.app?.id === run.app?.id),
        )
        .filter((run) => (check_name ?? run.name) === run.name && (status ?? run.status) === run.status)
        .filter((run) => (app_id ?? run.app?.id) === run.app?.id)
        .map((run) => view(repo, run));
      return page(url, runs, 'check_runs');
    },
  ],
};
