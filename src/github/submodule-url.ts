import type { Remote } from './remote.js';

/** The repository that a submodule's URL names, if that is on the parent's own GitHub host. */
export function resolveSubmoduleUrl(url: string, parentCloneUrl: string): Remote['at'] | undefined {
  const parent = new URL(parentCloneUrl);
  // git@HOST:acme/library.git
  const [, scpHost, scpPath] = /^(?:[^/@]+@)?([^/:]+):(?!\/\/)\/?(.*)$/.exec(url) ?? [];
  const absolute = scpHost ? `ssh://${scpHost}/${scpPath}` : url;
  // Git resolves a relative URL as if the parent's URL were a folder.
  const base = /^\.\.?\//.test(url) ? `${parentCloneUrl}/` : undefined;
  if (!URL.canParse(absolute, base)) return undefined;

  const { protocol, host, hostname, pathname } = new URL(absolute, base);
  const isSameHost = /^https?:$/.test(protocol)
    ? host.replace(/^www\./, '') === parent.host
    : /^(?:ssh|git|git\+ssh):$/.test(protocol) &&
      hostname.toLowerCase().replace(/^ssh\./, '') === parent.hostname;
  const [, owner, repo] = /^\/([\w-]+)\/([\w.-]+?)(?:\.git)?\/*$/.exec(pathname) ?? [];
  return isSameHost && owner && repo ? { owner, repo } : undefined;
}
