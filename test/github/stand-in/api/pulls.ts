import { userOf } from '../auth.js';
import { found, invalid, page, Violation } from '../http.js';
import { Pull } from '../pull.js';
import { type Call, created, type Operations, ok, remove } from './operation.js';

const pullOf = ({ repo, params }: Call) => found(repo.pulls[(params.pull_number ?? params.issue_number) - 1]);

/** Write access lets a token change anyone's comment, so touching another's is a fault and not a refusal. */
function ownComment({ repo, actor, params }: Call) {
  const isIt = ({ id }: { id: number }) => id === params.comment_id;
  const { comments } = found(repo.pulls.find((pull) => pull.comments.some(isIt)));
  const comment = comments.find(isIt)!;
  if (comment.user.login !== actor.login) throw new Violation(403, `The comment is ${comment.user.login}'s.`);
  return { comments, comment };
}

function textOf(body = '') {
  if ([...body].length > 65_536) throw new Violation(422, 'Body is too long (maximum is 65536 characters)');
  return body;
}

export const pulls: Operations = {
  'pulls/get': ['pull_requests:read', (call) => ok(pullOf(call))],

  'pulls/list': [
    'pull_requests:read',
    ({ repo, url, params: { state = 'open', head = '', base } }) => {
      const matching = repo.pulls
        .filter((pull) => (state === 'all' || pull.state === state) && (base ?? pull.base) === pull.base)
        // GitHub ignores a `head` that lacks its owner.
        .filter((pull) => !head.includes(':') || head === `${pull.source.owner}:${pull.branch}`);
      return page(url, matching.toReversed());
    },
  ],

  'pulls/create': [
    'pull_requests:write',
    ({ github, repo, actor, body: { head, base, title, body } }) => {
      const branch = head.replace(`${repo.owner}:`, '');
      const refuse = (message: string) => invalid('PullRequest', 'head', 'custom', message);
      if (!repo.head(`refs/heads/${branch}`)) throw invalid('PullRequest', 'head', 'invalid');
      if (repo.isAncestor(branch, base)) throw refuse(`No commits between ${base} and ${branch}`);
      const open = repo.pulls.filter((pull) => pull.state === 'open' && pull.source === repo);
      if (open.some((pull) => pull.branch === branch && pull.base === base))
        throw refuse(`A pull request already exists for ${repo.owner}:${branch}.`);
      const pull = new Pull(repo, repo, { branch, base, title, body: textOf(body), author: actor.login });
      github.later(pull.emit('opened', actor.login));
      return created(pull);
    },
  ],

  'pulls/update': [
    'pull_requests:write',
    (call) => {
      const pull = pullOf(call);
      const { title = pull.title, body = pull.body, state } = call.body;
      Object.assign(pull, { title, body: textOf(body) });
      const { login } = call.actor;
      call.github.later(state === 'closed' ? pull.close(login) : pull.emit('edited', login, { changes: {} }));
      return ok(pull);
    },
  ],

  'issues/list-events': [
    'pull_requests:read',
    (call) => {
      const { merged, mergeCommit } = pullOf(call);
      return page(call.url, merged ? [{ event: 'merged', commit_id: mergeCommit }] : []);
    },
  ],

  'issues/list-comments': ['pull_requests:read', (call) => page(call.url, pullOf(call).comments)],

  'issues/create-comment': [
    'pull_requests:write',
    (call) => created(pullOf(call).comment(textOf(call.body.body), call.actor.login)),
  ],

  'issues/update-comment': [
    'pull_requests:write',
    (call) => ok(Object.assign(ownComment(call).comment, { body: textOf(call.body.body) })),
  ],

  'issues/delete-comment': [
    'pull_requests:write',
    (call) => {
      const { comments, comment } = ownComment(call);
      return remove(comments, comment);
    },
  ],

  'repos/get-collaborator-permission-level': [
    'metadata:read',
    ({ repo, params: { username } }) => {
      const role_name = repo.collaborators.get(username) ?? 'none';
      const permission = { maintain: 'write', triage: 'read' }[role_name] ?? role_name;
      return ok({ permission, role_name, user: userOf(username) });
    },
  ],
};
