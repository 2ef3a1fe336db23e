import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { App, startGitHub } from '../test/app/support/app.js';
import { treePeak } from './measure.js';
import type { Subject } from './subject.js';

/** The real App, warm, against the stand-in for GitHub, with a pull request open on the subject. */
export async function warmApp({ root, git, largest }: Subject, dataDir: string) {
  const paths = git('ls-files', '-z')
    .split('\0')
    .filter((path) => path && statSync(join(root, path), { throwIfNoEntry: false })?.isFile());
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(root, path))]));
  const github = await startGitHub();
  const repo = await github.createRepository('acme/manuals', files);
  const app = await new App(github, dataDir, { GALLEY_PUBLIC_URL: undefined }).start();
  let edits = 0;
  const edit = () => ({
    [largest.chapter]: Buffer.concat([files[largest.chapter]!, Buffer.from(`\nPushed edit ${++edits}.\n`)]),
  });
  const pull = await repo.openPull(edit());

  return {
    /** From the sending of the webhook to the completed check run. */
    async seconds() {
      await app.idle(300_000);
      await pull.push(edit());
      const sent = github.webhooks.deliveries.findLast(({ event }) => event === 'pull_request')!.sentAt;
      await github.until(() => repo.checkRun(pull.headSha)?.status === 'completed');
      const end = Date.now();
      await app.idle();
      return (end - sent) / 1000;
    },
    peakMemory: () => treePeak(app.pid) / 1024 || undefined,
    async stop() {
      await app.stop();
      await github.close();
    },
  };
}
