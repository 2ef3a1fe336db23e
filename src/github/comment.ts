import { fitMarkdown, GITHUB } from './limits.js';
import { getPull, type Pull } from './pulls.js';
import { type Remote, unlessMissing, unlessRefused } from './remote.js';

const MARKER = '<!-- galley:comment:1 -->\n';

/** The room for Markdown in the comment. */
export const COMMENT_BYTES: number = GITHUB.commentBytes - MARKER.length;

interface Comment {
  readonly id: number;
  readonly body?: string;
  /** Null for an account that has been deleted. */
  readonly user?: { readonly login: string; readonly type?: string } | null;
  readonly performed_via_github_app?: { readonly id: number } | null;
}

/**
 * Makes Galley's one comment say this, while the head is still the one that it describes. Without `create`,
 * a pull request that has no comment gets none.
 */
export async function setComment(
  remote: Remote,
  pull: Pick<Pull, 'number' | 'headSha'>,
  markdown: string,
  { create }: { readonly create: boolean },
): Promise<void> {
  const { api, at } = remote;
  const body = MARKER + fitMarkdown(markdown, COMMENT_BYTES);
  const [first, ...duplicates] = await listOwnComments(remote, pull.number);
  await deleteComments(remote, duplicates);
  if (first ? first.body?.trim() === body.trim() : !create) return;
  // Asked last of all, so that a slow check of an old head cannot overwrite the report on a newer one.
  if ((await getPull(remote, pull.number)).headSha !== pull.headSha) return;

  const edited =
    first && (await unlessMissing(api.rest.issues.updateComment({ ...at, comment_id: first.id, body })));
  if (edited || !create) return;
  await api.rest.issues.createComment({ ...at, issue_number: pull.number, body });
  // Another run may have made one in the same moment. The next pass keeps the older of the two.
  if ((await listOwnComments(remote, pull.number)).length > 1)
    await setComment(remote, pull, markdown, { create: false });
}

/** Anyone can write the marker, so the author must be Galley too. */
async function listOwnComments(remote: Remote, number: number): Promise<Comment[]> {
  const { api, at, appId } = remote;
  const query = { ...at, issue_number: number, per_page: GITHUB.pageSize };
  const all: Comment[] = await api.paginate(api.rest.issues.listComments, query);
  const marked = all.filter(({ body }) => body?.startsWith(MARKER.trim()));
  // GitHub says whose a person's token is, but not whose a bot's is.
  const mayBePerson = marked.length > 0 && appId === undefined;
  const person = mayBePerson ? await unlessRefused(api.rest.users.getAuthenticated()) : undefined;
  return marked.filter(({ user, performed_via_github_app: app }) => {
    if (app && appId !== undefined) return app.id === appId;
    // A server that names no author leaves only the marker to go by.
    if (!user) return user === undefined;
    return person ? user.login === person.data.login : user.type === 'Bot' || user.login.endsWith('[bot]');
  });
}

async function deleteComments({ api, at }: Remote, comments: readonly Comment[]): Promise<void> {
  for (const { id } of comments)
    await unlessRefused(api.rest.issues.deleteComment({ ...at, comment_id: id }));
}
