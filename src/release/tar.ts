import { isAscii, isUtf8 } from 'node:buffer';
import { gzipSync } from 'fflate';
import { pathBytes } from '../core/paths.js';
import { type Member, storedName, UNIX_MODES } from './member.js';

// The headers are written here because the tar package packs from the disk, and cannot keep a name that is not
// UTF-8. fflate compresses, because Node's zlib gives other bytes on other processors.

const BLOCK = 512;
const NAME_LENGTH = 100;
const TYPES = { file: '0', executable: '0', symlink: '2', folder: '5' } as const;
const EMPTY = Buffer.alloc(0);

interface Header {
  readonly name: Buffer;
  readonly type: string;
  readonly permissions: number;
  readonly target: Buffer;
  readonly time: number;
}

/** A POSIX tar.gz file whose every member has the same time, given in seconds since 1970, and no owner. */
export function writeTarGz(members: readonly Member[], time: number): Buffer {
  const blocks = members.flatMap((member) => blocksOf(member, time));
  const zipped = gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]), { mtime: 0 });
  return Buffer.from(zipped.buffer, zipped.byteOffset, zipped.length);
}

function blocksOf(member: Member, time: number): Buffer[] {
  const name = pathBytes(storedName(member));
  const [target, content] = member.mode === 'symlink' ? [member.bytes, EMPTY] : [EMPTY, member.bytes];
  const header = {
    name,
    type: TYPES[member.mode],
    permissions: UNIX_MODES[member.mode] & 0o777,
    target,
    time,
  };
  const extended = Object.entries({ path: name, linkpath: target })
    // A plain header does not say its encoding, so UTF-8 is declared; other bytes are best left undeclared.
    .filter(([, value]) => value.length > NAME_LENGTH || (!isAscii(value) && isUtf8(value)))
    .map(([key, value]) => paxRecord(key, value));
  const pax = { name: Buffer.from('PaxHeader'), type: 'x', permissions: 0o644, target: EMPTY, time };
  return [...(extended.length > 0 ? entry(pax, Buffer.concat(extended)) : []), ...entry(header, content)];
}

/** `LENGTH key=value\n`, where the length counts its own digits. */
function paxRecord(key: string, value: Buffer): Buffer {
  const rest = key.length + value.length + ' =\n'.length;
  const length = rest + String(rest + String(rest).length).length;
  return Buffer.concat([Buffer.from(`${length} ${key}=`), value, Buffer.from('\n')]);
}

function entry({ name, type, permissions, target, time }: Header, content: Buffer): Buffer[] {
  const block = Buffer.alloc(BLOCK);
  const writeOctal = (value: number, offset: number, digits: number): number =>
    block.write(value.toString(8).padStart(digits, '0'), offset, digits);
  name.copy(block, 0, 0, NAME_LENGTH);
  writeOctal(permissions, 100, 7);
  writeOctal(0, 108, 7); // the user
  writeOctal(0, 116, 7); // the group
  writeOctal(content.length, 124, 11);
  writeOctal(time, 136, 11);
  block.write(type, 156);
  target.copy(block, 157, 0, NAME_LENGTH);
  block.write('ustar\u000000', 257);
  // The checksum is taken with spaces in its own field.
  const checksum = block.fill(' ', 148, 156).reduce((sum, byte) => sum + byte, 0);
  writeOctal(checksum, 148, 6);
  block[154] = 0;
  return [block, content, Buffer.alloc(-content.length & (BLOCK - 1))];
}
