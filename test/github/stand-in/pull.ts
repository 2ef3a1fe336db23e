import { appOf, userOf } from './auth.js';
import type { Files } from './bare.js';
import type { PushOptions, Repository } from './repository.js';

export interface Comment {
  id: number;
  body: string;
  user: ReturnType<typeof userOf>;
  performed_via_github_app: ReturnType<typeof appOf>;
  html_url: string;
}

export class Pull {
  readonly number: number;
  readonly branch: string;
  readonly base: string;
  readonly author: string;
  title: string;
  body: string;
  state = 'open';
  merged = false;
  mergedAt: string | null = null;
  mergeCommit: string | null = null;
  headSha = '';
  readonly comments: Comment[] = [];
  /** GitHub does not move this when the base branch moves. */
  private baseSha = '';

  constructor(
    readonly repository: Repository,
    /** The repository that holds the branch: the same one, or a fork. */
    readonly source: Repository,
    fields: { branch: string; base: string; title: string; author: string; body?: string },
  ) {
    this.number = repository.pulls.push(this);
    this.branch = fields.branch;
    this.base = fields.base;
    this.author = fields.author;
    this.title = fields.title;
    this.body = fields.body ?? '';
    this.moveTo(source.head(`refs/heads/${this.branch}`)!);
  }

  get url() {
    return `${this.repository.url}/pull/${this.number}`;
  }

  toJSON() {
    const { number, state, merged, title, body, source, repository } = this;
    const side = (repo: Repository, ref: string, sha: string) => ({
      label: `${repo.owner}:${ref}`,
      ref,
      sha,
      repo: repo.toJSON(),
    });
    return {
      ...{ id: repository.id * 1000 + number, number, state, merged, title, body, draft: false },
      merged_at: this.mergedAt,
      merge_commit_sha: this.mergeCommit,
      html_url: this.url,
      user: userOf(this.author),
      head: side(source, this.branch, this.headSha),
      base: side(repository, this.base, this.baseSha),
    };
  }

  emit(action: string, sender = 'maintainer', extra: object = {}) {
    const payload = { action, number: this.number, pull_request: this.toJSON(), ...extra };
    return this.repository.emit('pull_request', payload, sender);
  }

  private moveTo(sha: string) {
    const ref = `refs/pull/${this.number}/head`;
    if (this.source === this.repository) this.repository.git('update-ref', ref, sha);
    else this.repository.git('fetch', '-q', this.source.gitDir, `+refs/heads/${this.branch}:${ref}`);
    this.headSha = sha;
    this.baseSha = this.repository.head(`refs/heads/${this.base}`)!;
  }

  /** Keeps up with the branch. Its deletion closes the pull request. */
  async follow(sha: string | undefined, sender: string) {
    const before = this.headSha;
    if (sha === undefined) return this.close(sender);
    if (sha === before) return;
    this.moveTo(sha);
    await this.emit('synchronize', sender, { before, after: sha });
  }

  push(files: Files, options: PushOptions = {}) {
    return this.source.push(this.branch, files, { sender: this.author, ...options });
  }

  close(sender = 'maintainer') {
    this.state = 'closed';
    return this.emit('closed', sender);
  }

  /** The commit that merging would make, served as `ref`. */
  mergeInto(ref = `refs/pull/${this.number}/merge`) {
    const base = this.repository.head(`refs/heads/${this.base}`)!;
    const message = `Merge pull request #${this.number} from ${this.source.owner}/${this.branch}\n\n${this.title}`;
    const sha = this.repository.mergeCommit(base, this.headSha, message);
    this.repository.git('update-ref', ref, sha);
    return { sha, base };
  }

  /** GitHub signs a merge and a squash, but not the commits that it rebases. */
  private land(method: 'merge' | 'squash' | 'rebase') {
    const { repository: repo, headSha } = this;
    const base = repo.head(`refs/heads/${this.base}`)!;
    if (method === 'merge') return this.mergeInto().sha;
    if (method === 'squash') {
      const tree = repo.git('merge-tree', '--write-tree', base, headSha);
      return repo.sign(repo.git('commit-tree', tree, '-p', base, '-m', `${this.title} (#${this.number})`));
    }
    const commits = repo.git('rev-list', '--reverse', '--topo-order', '--no-merges', `${base}..${headSha}`);
    return commits.split('\n').reduce((onto, commit) => {
      // A stand-in parent makes the commit's own parent the base of the merge.
      const ours = repo.git('commit-tree', `${onto}^{tree}`, '-p', `${commit}^`, '-m', 'Onto');
      const tree = repo.git('merge-tree', '--write-tree', ours, commit);
      return repo.git('commit-tree', tree, '-p', onto, '-m', repo.git('log', '-1', '--format=%B', commit));
    }, base);
  }

  async merge(method: 'merge' | 'squash' | 'rebase' = 'merge') {
    const sha = this.land(method);
    this.repository.git('update-ref', `refs/heads/${this.base}`, sha);
    Object.assign(this, { merged: true, mergedAt: this.repository.github.time(), mergeCommit: sha });
    await this.close();
    await this.repository.announce();
    return sha;
  }

  /** Puts the pull request in the merge queue, and gives the head of its group. */
  async enqueue() {
    const head_ref = `refs/heads/gh-readonly-queue/${this.base}/pr-${this.number}-${this.baseSha}`;
    const { sha, base } = this.mergeInto(head_ref);
    await this.repository.announce();
    const merge_group = { head_sha: sha, head_ref, base_sha: base, base_ref: `refs/heads/${this.base}` };
    await this.repository.emit('merge_group', { action: 'checks_requested', merge_group });
    return sha;
  }

  comment(body: string, login = 'maintainer') {
    const id = this.repository.github.nextId();
    const html_url = `${this.url}#issuecomment-${id}`;
    const comment = { id, body, user: userOf(login), performed_via_github_app: appOf(login), html_url };
    this.comments.push(comment);
    return comment;
  }
}
