export interface Fault {
  /**
   * - `refused`: an error, 502 unless `status` says otherwise, and nothing is done.
   * - `rate-limited`: 403 (429 for git) with `retry-after`, and nothing is done.
   * - `reply-lost`: the request is carried out, and the connection drops.
   * - `reply-cut`: the same, but half of the reply arrives first.
   * - `starter`: an upload leaves an empty asset in the state `starter`, and gets a 502.
   */
  kind: 'refused' | 'rate-limited' | 'reply-lost' | 'reply-cut' | 'starter';
  /** An id from the OpenAPI description, `git/fetch` or `git/push`. Left out, any request matches. */
  operation?: string;
  /** Narrows it to the requests whose path matches, such as those for one repository. */
  path?: RegExp;
  /** How many matching requests pass first. */
  skip?: number;
  times?: number;
  status?: number;
  /** In seconds; 1 unless given. */
  retryAfter?: number;
}

export class Faults {
  private readonly planned: (Fault & { seen: number; hits: number })[] = [];
  private readonly holds: { operation: string; action: () => unknown }[] = [];

  add(fault: Fault) {
    const planned = { ...fault, seen: 0, hits: 0 };
    this.planned.push(planned);
    return planned;
  }

  hold(operation: string, action: () => unknown) {
    this.holds.push({ operation, action });
  }

  clear() {
    this.planned.length = 0;
  }

  /** Runs what was waiting for this operation, and gives the fault that strikes it. */
  async meet(operation: string, path: string): Promise<Fault | undefined> {
    const held = this.holds.findIndex((hold) => hold.operation === operation);
    if (held >= 0) await this.holds.splice(held, 1)[0]!.action();
    const [due] = this.planned
      .filter((fault) => (fault.operation ?? operation) === operation && (fault.path?.test(path) ?? true))
      .filter((fault) => ++fault.seen > (fault.skip ?? 0) && fault.hits < (fault.times ?? 1));
    if (due) due.hits++;
    return due;
  }
}
