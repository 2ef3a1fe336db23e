import type { IncomingHttpHeaders } from 'node:http';
import { found, type Reply, Violation } from './http.js';
import type { StandIn } from './index.js';
import type { Repository } from './repository.js';

// The download half of the Git LFS batch API. As on GitHub, the objects come from another host.

export function lfsRoute({ pathname }: URL) {
  if (pathname.startsWith('/lfs-objects/')) return { id: 'lfs/download', fullName: '' };
  const [, fullName] = /^\/([^/]+\/[^/]+)\.git\/info\/lfs\/objects\/batch$/.exec(pathname) ?? [];
  return fullName ? { id: 'lfs/batch', fullName } : undefined;
}

export function serveLfs(repo: Repository, bytes: Buffer): Reply {
  const { operation, objects } = JSON.parse(bytes.toString());
  if (operation !== 'download') throw new Violation(422, 'The stand-in serves only downloads');
  const answers = objects.map(({ oid, size }: any) =>
    repo.lfsObjects.has(oid)
      ? {
          oid,
          size,
          actions: {
            download: {
              href: `${repo.github.uploadUrl}/lfs-objects/${repo.id}/${oid}`,
              header: { 'x-signature': 'signed' },
            },
          },
        }
      : { oid, size, error: { code: 404, message: 'Object does not exist on the server' } },
  );
  return {
    status: 200,
    body: { objects: answers },
    headers: { 'content-type': 'application/vnd.git-lfs+json' },
  };
}

export function serveLfsObject(github: StandIn, url: URL, headers: IncomingHttpHeaders): Reply {
  if (headers.authorization) throw new Violation(400, 'A token must not be sent to the storage host');
  if (headers['x-signature'] !== 'signed') throw new Violation(403, "A download needs the action's headers");
  const [id, oid] = url.pathname.split('/').slice(2);
  const repo = [...github.repositories.values()].find((repo) => repo.id === Number(id));
  return {
    status: 200,
    body: found(repo?.lfsObjects.get(oid!)),
    headers: { 'content-type': 'application/octet-stream' },
  };
}
