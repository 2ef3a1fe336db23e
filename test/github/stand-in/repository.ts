import { join } from 'node:path';
import { type CheckRun, checkEvent, suiteEvent } from './api/checks.js';
import type { PagesSite } from './api/pages.js';
import { addRelease, type Release } from './api/releases.js';
import { type Permissions, userOf } from './auth.js';
import { Bare, type Files } from './bare.js';
import type { StandIn } from './index.js';
import { Pull } from './pull.js';
import { pushEvents } from './push-events.js';

export interface PushOptions {
  message?: string;
  /** Where the commit starts. Left out: the branch, or else the default branch. */
  from?: string;
  /** Replaces the branch's last commit. */
  force?: boolean;
  sender?: string;
}

interface Protection {
  /** It refuses pushes although the branch is not listed as protected. */
  hidden?: boolean;
  /** It is a ruleset, and not a classic protection rule. */
  ruleset?: boolean;
  /** Galley is on its bypass list. */
  bypass?: boolean;
}

/** A repository on the stand-in, and what people do to it. */
export class Repository extends Bare {
  readonly id: number;
  readonly owner: string;
  readonly name: string;
  readonly defaultBranch = 'main';
  readonly url: string;
  readonly cloneUrl: string;
  installation:
    | { id: number; created_at: string; suspended_at?: string; permissions?: Permissions }
    | undefined;
  visibility = 'private';
  /** False refuses pushes to refs that are neither branches nor tags. */
  takesOtherRefs = true;
  pages: PagesSite | undefined;
  /** The commits that Pages was asked to build. A push with a workflow's token starts no build. */
  readonly pagesBuilds: string[] = [];
  readonly lfsObjects = new Map<string, Buffer>();
  archived = false;
  immutableReleases = false;
  latest: Release | undefined;
  readonly pulls: Pull[] = [];
  readonly checkRuns: CheckRun[] = [];
  readonly releases: Release[] = [];
  /** Tags that an immutable release has had. */
  readonly lockedTags = new Set<string>();
  readonly collaborators = new Map([['maintainer', 'write']]);
  readonly protections = new Map<string, Protection>();
  /** Branches that take direct pushes, but of signed commits alone. */
  readonly signedBranches = new Set<string>();
  private announced = new Map<string, string>();

  constructor(
    readonly github: StandIn,
    readonly fullName: string,
  ) {
    super(join(github.folder, `${fullName}.git`));
    [this.owner, this.name] = fullName.split('/') as [string, string];
    this.id = github.nextId();
    this.url = `${github.url}/${fullName}`;
    this.cloneUrl = `${this.url}.git`;
  }

  toJSON() {
    return {
      id: this.id,
      name: this.name,
      full_name: this.fullName,
      owner: userOf(this.owner),
      private: this.visibility !== 'public',
      visibility: this.visibility,
      has_pages: this.pages !== undefined,
      archived: this.archived,
      default_branch: this.defaultBranch,
      url: `${this.github.apiUrl}/repos/${this.fullName}`,
      html_url: this.url,
      clone_url: this.cloneUrl,
    };
  }

  /** Sends an event, if the App is installed here. */
  async emit(event: string, payload: object, sender = 'maintainer') {
    if (!this.installation || this.installation.suspended_at) return;
    const common = { repository: this.toJSON(), installation: { id: this.installation.id } };
    await this.github.webhooks.send(event, { ...payload, ...common, sender: userOf(sender) });
  }

  /** Sends the events for every ref that has moved since the last call. */
  async announce(sender = 'maintainer') {
    const before = this.announced;
    this.announced = this.refs();
    const moved = [...this.github.repositories.values()]
      .flatMap((repository) => repository.pulls)
      .filter((pull) => pull.source === this && pull.state === 'open')
      .map((pull) => pull.follow(this.announced.get(`refs/heads/${pull.branch}`), sender));
    const events = this.installation ? pushEvents(this, before, this.announced) : [];
    for (const payload of events) await this.emit('push', payload, sender);
    await Promise.all(moved);
  }

  async install({ quietly = false, sharing }: { quietly?: boolean; sharing?: Repository } = {}) {
    this.installation = sharing?.installation ?? { id: this.github.nextId(), created_at: this.github.time() };
    if (!quietly) await this.emitInstallation('created');
  }

  /** With `listed` false, the event names no repository. */
  uninstall({ listed = true } = {}) {
    const sending = this.emitInstallation('deleted', listed);
    this.installation = undefined;
    return sending;
  }

  /** While the App is suspended it gets no event, and no token. */
  suspend() {
    this.installation!.suspended_at = this.github.time();
    return this.emitInstallation('suspend', false);
  }

  unsuspend() {
    delete this.installation!.suspended_at;
    return this.emitInstallation('unsuspend', false);
  }

  private async emitInstallation(action: string, listed = true) {
    await this.github.webhooks.send('installation', {
      action,
      installation: { ...this.installation, account: userOf(this.owner) },
      repositories: listed
        ? [{ id: this.id, name: this.name, full_name: this.fullName, private: true }]
        : undefined,
      sender: userOf('maintainer'),
    });
  }

  /** A person's push, which no protection stops. */
  async push(branch: string, files: Files, options: PushOptions = {}) {
    const { message = 'Change', force, sender = 'maintainer' } = options;
    const ref = `refs/heads/${branch}`;
    const own = this.announced.get(ref) && this.head(force ? `${ref}^` : ref);
    const parent = options.from ? this.head(options.from) : own || this.head(this.defaultBranch);
    const sha = this.commit(ref, parent, files, message, sender, this.github.now());
    await this.announce(sender);
    return sha;
  }

  /** Pushes tags, all at once. */
  async tag(names: string | string[], { at = 'main', annotated = false } = {}) {
    for (const name of [names].flat()) this.git('tag', '-f', ...(annotated ? ['-m', name] : []), name, at);
    await this.announce();
  }

  async deleteRef(ref: string) {
    this.git('update-ref', '-d', ref);
    await this.announce();
  }

  protect(branch: string, rules: Protection = {}) {
    this.protections.set(branch, rules);
  }

  refusedBranches = () => [...this.protections].filter(([, { bypass }]) => !bypass).map(([branch]) => branch);

  async openPull(
    files: Files,
    options: { branch?: string; base?: string; fork?: boolean; title?: string; author?: string } = {},
  ) {
    const {
      branch = `change-${this.pulls.length + 1}`,
      base = this.defaultBranch,
      title = 'Change',
    } = options;
    const author = options.author ?? (options.fork ? 'contributor' : 'maintainer');
    const source = options.fork ? this.fork(author) : this;
    await source.push(branch, files, { message: title, from: base, sender: author });
    const pull = new Pull(this, source, { branch, base, title, author });
    await pull.emit('opened', author);
    return pull;
  }

  private fork(owner: string) {
    const fullName = `${owner}/${this.name}`;
    const fork = this.github.repositories.get(fullName) ?? new Repository(this.github, fullName);
    this.github.repositories.set(fullName, fork);
    fork.git('fetch', '-q', this.gitDir, '+refs/heads/*:refs/heads/*');
    return fork;
  }

  /** The newest check run on a commit. */
  checkRun = (sha: string) => this.checkRuns.findLast((run) => run.head_sha === sha);

  /** What a required check of that name goes by: the newest run with the name, whatever it was for. */
  verdict = (sha: string, name = 'galley') =>
    this.checkRuns.findLast((run) => run.head_sha === sha && run.name === name)?.conclusion;

  press(run: CheckRun, identifier: string, login = 'maintainer') {
    if (run.status !== 'completed' || !run.actions.some((action) => action.identifier === identifier))
      throw new Error(`The check run shows no button "${identifier}".`);
    const payload = { ...checkEvent(this, run, 'requested_action'), requested_action: { identifier } };
    return this.emit('check_run', payload, login);
  }

  rerun = (run: CheckRun) => this.emit('check_run', checkEvent(this, run, 'rerequested'));
  rerunSuite = (sha: string) => this.emit('check_suite', suiteEvent(this, sha, 'rerequested'));

  /** A release that a person has made. */
  addRelease(fields: Partial<Omit<Release, 'assets'>> & { assets?: Record<string, string | Buffer> }) {
    return addRelease(this, fields);
  }
}
