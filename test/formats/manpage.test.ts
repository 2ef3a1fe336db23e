import { expect, test } from 'vitest';
import { build } from './build.js';

test('writes a man page under the name and section of its title', async () => {
  const source = `= git-proof(8)
An Author
v1.0, 2024-03-09
:manmanual: Proof "Tools"

== Name

git-proof, proof - checks a tree

== Options

*-q*, *--quiet*::
Say 'nothing', as in \`a\\b\`.
ifdef::backend-manpage[.Really.]
`;
  const { files, text, findings } = await build('manpage', source);
  expect(Object.keys(files)).toEqual(['docs/git-proof.8']);
  expect(findings).toEqual([]);
  expect(text).toBe(String.raw`'\" t -*- coding: UTF-8 -*-
.TH "GIT\-PROOF" "8" "2024-03-09" "git\-proof 1.0" "Proof \(dqTools\(dq"
.nh
.ad l
.SH "NAME"
git\-proof, proof \- checks a tree
.SH "OPTIONS"
.TP 4
\fB\-q\fR, \fB\-\-quiet\fR
Say \(aqnothing\(aq, as in \fBa\(rsb\fR. .Really.
.SH "AUTHOR"
An Author
`);
});

test('names any other manual after its file, and says so', async () => {
  const { files, text, findings } = await build('manpage', '= Guide (2nd edition)\n\n....\n.so x\n....\n');
  expect(Object.keys(files)).toEqual(['docs/m.1']);
  expect(text).toContain('.nf\n\\&.so x\n.fi');
  expect(findings).toEqual(['1 notice format-unsupported']);
});

test('stays in its folder, whatever name it is given', async () => {
  const { files } = await build('manpage', '= a(1)\n\n== Name\n\n../../b - c\n');
  expect(Object.keys(files)).toEqual([expect.stringMatching(/^docs\/[^/]*b\.1$/)]);
});
