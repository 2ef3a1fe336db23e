import type { Settings } from '../../app/settings.js';
import type { Config } from '../../config/schema.js';
import { ConfigError } from '../../core/errors.js';
import type { Api } from '../../github/api.js';
import { type ListedRepository, listRepositories, mintToken } from '../../github/app-client.js';
import type { Credential } from '../../github/credential.js';
import { explainFailure, retryOf } from '../../github/failure.js';
import { describePagesProblem, describePagesRepair, readPagesStatus } from '../../github/pages-site.js';
import { connect, type Remote, unlessMissing } from '../../github/remote.js';
import { CONFIG_PATH, loadConfigFile } from '../../project/load-config.js';
import { parseConfig } from '../../project/parse-config.js';
import { decode } from '../../text/decode.js';
import { type CheckResult, fault, ok, warning } from './result.js';

const TOPIC = 'Pages';

/** For each repository of an installation that publishes manuals: whether GitHub Pages serves that branch. */
export async function* checkPages(
  api: Api,
  installation: number,
  settings: Settings,
): AsyncGenerator<CheckResult> {
  const minted = await mintToken(api, installation);
  const token = async (): Promise<typeof minted> => minted;
  for (const repository of await listRepositories({ apiUrl: settings.apiUrl, token })) {
    if (repository.archived) continue;
    const name = `${repository.owner}/${repository.repo}`;
    try {
      for (const result of await checkRepository(repository, token, settings))
        yield { ...result, text: `${name}: ${result.text}` };
    } catch (error) {
      if (retryOf(error)?.rateLimited) throw error;
      yield error instanceof ConfigError
        ? fault('Configuration', `${name}: ${error.message}`, 'Correct it on the default branch.')
        : warning(TOPIC, `${name}: ${explainFailure(error)}`);
    }
  }
}

async function checkRepository(
  { owner, repo }: ListedRepository,
  token: Credential,
  { apiUrl, engine }: Settings,
): Promise<CheckResult[]> {
  const remote = await connect({ apiUrl, owner, repo, token });
  const config = await (engine.config ? loadConfigFile(engine.config) : fetchConfig(remote));
  const branches = [...new Set(config?.publish.map(({ branch }) => branch))];
  const [branch] = branches;
  if (!branch) return [];

  const status = await readPagesStatus({ ...remote, hasPages: remote.hasPages ?? true }, branch);
  // Pages serves one branch at most, so any of them will do.
  if (status.kind === 'other-source' && branches.includes(status.source))
    return [ok(TOPIC, `GitHub Pages serves the branch ${status.source}.`)];
  const problem = describePagesProblem(branch, status);
  if (problem) return [fault(TOPIC, problem, describePagesRepair(remote, branch))];
  if (status.kind === 'workflow')
    return [
      warning(
        TOPIC,
        `A workflow deploys its site, and Galley cannot tell whether that takes the branch ${branch}.`,
        describePagesRepair(remote, branch),
      ),
    ];
  if (status.kind !== 'served')
    return [
      warning(
        TOPIC,
        `The App may not read whether GitHub Pages serves the branch ${branch}.`,
        `Grant it "Pages: Read-only", or look at ${remote.htmlUrl}/settings/pages.`,
      ),
    ];
  if (status.hasFailed)
    return [
      fault(
        TOPIC,
        `The last build of GitHub Pages from ${branch} failed.`,
        `See why at ${remote.htmlUrl}/deployments.`,
      ),
    ];
  return [ok(TOPIC, `GitHub Pages serves the branch ${branch}${status.url ? ` at ${status.url}` : ''}.`)];
}

async function fetchConfig({ api, at }: Remote): Promise<Config | undefined> {
  const file = (await unlessMissing(api.rest.repos.getContent({ ...at, path: CONFIG_PATH })))?.data;
  if (!file || !('content' in file)) return undefined;
  return parseConfig(decode(Buffer.from(file.content, 'base64')).text, CONFIG_PATH);
}
