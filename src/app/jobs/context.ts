import type { Repository } from '../../git/repository.js';
import type { Remote } from '../../github/remote.js';
import type { TaskInput, TaskOutput } from '../../workers/messages.js';
import type { InstalledRepository } from '../job.js';
import type { AppTasks } from '../pool.js';
import type { Services } from '../services.js';
import { type ContentFetcher, openContentFetcher } from './content.js';

type TaskName = keyof AppTasks;
type Input<N extends TaskName> = TaskInput<AppTasks, N>;
type Output<N extends TaskName> = TaskOutput<AppTasks, N>;

/** All that one attempt at a job works with. */
export interface JobContext extends Services {
  readonly remote: Remote;
  readonly clone: Repository;
  readonly content: ContentFetcher;
  /** Says that the App is stopping. */
  readonly signal: AbortSignal;
  /** Runs a task on the clone, in a worker. */
  run<N extends TaskName>(
    name: N,
    input: Omit<Input<N>, 'gitDir' | 'engine'>,
    signal?: AbortSignal,
  ): Promise<Output<N>>;
}

/** A job gives 'again' to be run once more in a moment, where the head was not the one that its event named. */
export type JobOutcome = 'again' | undefined;

/** Does nothing in an archived repository, where GitHub refuses every write. */
export async function inRepository(
  services: Services,
  repository: InstalledRepository,
  signal: AbortSignal,
  work: (context: JobContext) => Promise<JobOutcome> | Promise<void>,
): Promise<JobOutcome> {
  const remote = await services.access.remote(repository, signal);
  if (remote.archived) return undefined;
  return services.clones.use(repository.id, async (clone) => {
    const content = openContentFetcher(services, repository, { remote, clone }, signal);
    const run = <N extends TaskName>(
      name: N,
      input: Omit<Input<N>, 'gitDir' | 'engine'>,
      own = signal,
    ): Promise<Output<N>> =>
      services.pool.run(
        name,
        { ...input, gitDir: clone.gitDir, engine: services.settings.engine } as Input<N>,
        own,
        content.fetch,
      );
    try {
      return (await work({ ...services, remote, clone, content, signal, run })) ?? undefined;
    } finally {
      await content.close();
    }
  });
}

/** Like `Promise.all`, but a failure waits for the other step, so that no retry overlaps it. */
export async function awaitBoth<A, B>(first: Promise<A>, second: Promise<B>): Promise<[A, B]> {
  await Promise.allSettled([first, second]);
  return [await first, await second];
}
