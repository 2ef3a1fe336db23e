import { execFileSync } from 'node:child_process';
import { lstatSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pathBytes } from '../../src/core/paths.js';
import { listOnDisk } from '../../src/git/disk.js';
import { type Member, underFolder } from '../../src/release/member.js';
import { writeTarGz } from '../../src/release/tar.js';
import { unpackTarGz, unpackZip } from '../../src/release/unpack.js';
import { writeZip } from '../../src/release/zip.js';
import { needProgram } from '../support/programs.js';
import { bytes, temporaryFolder } from '../support/repository.js';

const TIME = 1_711_848_601;
const file = (path: string, content: string, mode: Member['mode'] = 'file') => ({
  path,
  mode,
  bytes: bytes(content),
});

const FILES = [
  file('empty', ''),
  file('run.sh', '#!/bin/sh\n', 'executable'),
  file('café.txt', 'UTF-8 name\n'),
  file('caf\udce9.txt', 'ISO-8859-1 name\n'),
  file(`${'long folder/'.repeat(25)}${'é'.repeat(60)}`, 'caf\xE9\r\n'.repeat(500)),
  file('link', `${'../'.repeat(40)}far`, 'symlink'),
];

test.for([
  ['tar', writeTarGz, ['-xpzf']],
  ['unzip', writeZip, ['-q']],
] as const)('%s unpacks every name, mode, link and time', ([program, write, args], context) => {
  const [cwd, archive] = [temporaryFolder(), join(temporaryFolder(), 'archive.zip')];
  // unzip takes a name that is not UTF-8 for a DOS code page, or leaves it, as it was compiled.
  const files = FILES.filter(({ path }) => program === 'tar' || !path.includes('\udce9'));
  writeFileSync(archive, write(underFolder('top', files), TIME));
  execFileSync(needProgram(context, program), [...args, archive], {
    cwd,
    env: { ...process.env, LC_ALL: 'C.UTF-8', TZ: 'Asia/Tokyo' },
  });

  expect(listOnDisk(cwd, '').sort()).toEqual(files.map(({ path }) => `top/${path}`).sort());
  for (const { path, mode, bytes } of files) {
    const place = pathBytes(join(cwd, 'top', path));
    expect(mode === 'symlink' ? readlinkSync(place, 'buffer') : readFileSync(place)).toEqual(bytes);
    if (mode === 'symlink') continue;
    expect(lstatSync(place).mode & 0o777).toBe(mode === 'executable' ? 0o755 : 0o644);
    expect(lstatSync(place).mtimeMs).toBe(TIME * 1000);
  }
});

test('whatever is written is read back', async () => {
  const content = fc.uint8Array({ maxLength: 1100, size: 'max' }).map((data) => Buffer.from(data));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.integer({ min: 70, max: 130 }), content)), async (pairs) => {
      const files = pairs.map(([length, bytes], index) => ({
        ...file(`${index}é`.padEnd(length, 'x'), ''),
        bytes,
      }));
      const members = underFolder('top', [...files, ...FILES.slice(0, -1)]);
      const contents = members.map(({ bytes }) => bytes.toString('hex'));
      const hex = (list: Buffer[]) => list.map((bytes) => bytes.toString('hex'));
      expect(hex(unpackZip(writeZip(members, TIME)))).toEqual(contents);
      expect(hex(await unpackTarGz(writeTarGz(members, TIME)))).toEqual(contents);
    }),
    { numRuns: 25 },
  );
});

test('a zip file holds more than 65,535 members, and times before 1980', (context) => {
  const members = Array.from({ length: 66_000 }, (_, index) => file(`top/${index}`, ''));
  const archive = join(temporaryFolder(), 'many.zip');
  writeFileSync(archive, writeZip(members, 0));
  const totals = execFileSync(needProgram(context, 'unzip'), ['-Z', '-t', archive]).toString();
  expect(totals).toMatch(/^66000 files/);
  expect(unpackZip(readFileSync(archive))).toHaveLength(66_000);
});
