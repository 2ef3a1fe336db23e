import type { Project } from '../project/project.js';
import { type Asset, asset } from './assets.js';
import { type ArchiveFile, stripArchiveFile } from './contents.js';
import { type Member, underFolder } from './member.js';
import { writeTarGz } from './tar.js';
import { unpackTarGz, unpackZip } from './unpack.js';
import { writeZip } from './zip.js';

/** `NAME.zip` and `NAME.tar.gz`, with everything under `NAME/`. `time` is in seconds since 1970. */
export async function packArchives(
  project: Project,
  name: string,
  files: readonly ArchiveFile[],
  time: number,
): Promise<Asset[]> {
  const members = underFolder(name, files);
  const zip = asset(`${name}.zip`, writeZip(members, time));
  await verifyArchive(project, zip, members, unpackZip(zip.bytes));
  const tar = asset(`${name}.tar.gz`, writeTarGz(members, time));
  await verifyArchive(project, tar, members, await unpackTarGz(tar.bytes));
  return [zip, tar];
}

/** A published release cannot be undone, so this checks the bytes that were read back from the archive. */
async function verifyArchive(
  project: Project,
  { name }: Asset,
  members: readonly (ArchiveFile | Member)[],
  unpacked: readonly Buffer[],
): Promise<void> {
  for (const [index, member] of members.entries()) {
    const bytes = unpacked[index];
    if (!bytes || !(member.mode === 'symlink' || bytes.equals(member.bytes)))
      throw new Error(`${member.path} cannot be read back from ${name}.`);
    if (
      'origin' in member &&
      (await stripArchiveFile(project, { ...member, bytes })).bytes.length < bytes.length
    )
      throw new Error(`${member.path} still holds a marker in ${name}.`);
  }
}
