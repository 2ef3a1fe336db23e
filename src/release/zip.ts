import { isUtf8 } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { deflateSync } from 'fflate';
import { pathBytes } from '../core/paths.js';
import { type Member, storedName, UNIX_MODES } from './member.js';

// The records are written here because zip libraries take times in the machine's own zone, and cannot keep a
// name that is not UTF-8. fflate compresses, because Node's zlib gives other bytes on other processors.

type Field = readonly [size: 2 | 4 | 8, value: number];

const MADE_ON_UNIX = 0x0300;
const [VERSION, VERSION_64] = [20, 45];
const [STORED, DEFLATED] = [0, 8];
const NAME_IS_UTF_8 = 0x0800;
const DOS_FOLDER = 0x10;
const MAX_COUNT = 0xffff;
const [FIRST_TIME, LAST_TIME] = [Date.UTC(1980, 0, 1) / 1000, 2 ** 31 - 1];

/** A zip file whose every member has the same time, given in seconds since 1970. */
export function writeZip(members: readonly Member[], time: number): Buffer {
  const stamp = Math.min(Math.max(time, FIRST_TIME), LAST_TIME);
  // The "extended timestamp" field: unlike the DOS time, it names one moment in every zone.
  const extra = Buffer.concat([Buffer.from('UT\x05\x00\x01', 'latin1'), record([[4, stamp]])]);
  const body: Uint8Array[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const member of members) {
    const name = pathBytes(storedName(member));
    const isPlain = member.mode === 'symlink' || member.bytes.length === 0;
    const deflated = isPlain ? member.bytes : deflateSync(member.bytes);
    const data = deflated.length < member.bytes.length ? deflated : member.bytes;
    const shared: Field[] = [
      [2, VERSION],
      [2, isUtf8(name) ? NAME_IS_UTF_8 : 0],
      [2, data === member.bytes ? STORED : DEFLATED],
      ...dosTime(new Date(stamp * 1000)),
      [4, crc32(member.bytes)],
      [4, data.length],
      [4, member.bytes.length],
      [2, name.length],
      [2, extra.length],
    ];
    const attributes = UNIX_MODES[member.mode] * 0x10000 + (member.mode === 'folder' ? DOS_FOLDER : 0);
    const header = Buffer.concat([record([[4, 0x04034b50], ...shared]), name, extra]);
    body.push(header, data);
    directory.push(directoryEntry(shared, attributes, offset), name, extra);
    offset += header.length + data.length;
  }
  const listing = Buffer.concat(directory);
  return Buffer.concat([...body, listing, ...endRecords(members.length, listing.length, offset)]);
}

function directoryEntry(shared: readonly Field[], attributes: number, offset: number): Buffer {
  return record([
    [4, 0x02014b50],
    [2, MADE_ON_UNIX | VERSION],
    ...shared,
    [2, 0], // the length of the comment
    [2, 0], // the disk
    [2, 0], // whether it is text
    [4, attributes],
    [4, offset],
  ]);
}

function endRecords(count: number, size: number, offset: number): Buffer[] {
  const end = record([
    [4, 0x06054b50],
    [4, 0], // the disks
    [2, Math.min(count, MAX_COUNT)],
    [2, Math.min(count, MAX_COUNT)],
    [4, size],
    [4, offset],
    [2, 0], // the length of the comment
  ]);
  if (count < MAX_COUNT) return [end];
  const end64 = record([
    [4, 0x06064b50],
    [8, 44], // the length of the rest of this record
    [2, MADE_ON_UNIX | VERSION_64],
    [2, VERSION_64],
    [8, 0], // the disks
    [8, count],
    [8, count],
    [8, size],
    [8, offset],
  ]);
  const locator = record([
    [4, 0x07064b50],
    [4, 0], // the disk
    [8, offset + size],
    [4, 1], // the count of disks
  ]);
  return [end64, locator, end];
}

function dosTime(date: Date): Field[] {
  return [
    [2, (date.getUTCHours() << 11) | (date.getUTCMinutes() << 5) | (date.getUTCSeconds() >> 1)],
    [2, ((date.getUTCFullYear() - 1980) << 9) | ((date.getUTCMonth() + 1) << 5) | date.getUTCDate()],
  ];
}

function record(fields: readonly Field[]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((total, [size]) => total + size, 0));
  let offset = 0;
  for (const [size, value] of fields) {
    bytes.writeUIntLE(value, offset, Math.min(size, 6));
    offset += size;
  }
  return bytes;
}
