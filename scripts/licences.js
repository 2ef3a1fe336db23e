import { readdirSync, readFileSync, statSync } from 'node:fs';
import { listFiles, readRecords, writeFile } from './parts.js';

const FILE = 'dist/THIRD-PARTY-LICENSES.txt';

/** Licences that allow a copy inside an MIT package, provided that their text goes with it. */
const ALLOWED =
  /^(?:MIT|ISC|0BSD|BSD(?:-[23]-Clause)?|Apache-2\.0|BlueOak-1\.0\.0|OFL-1\.1|CC0-1\.0|Unlicense|Zlib)$/;

/** Credits that a package's own files leave out. */
const NOTICES = {
  '@asciidoctor/core':
    'Copyright (C) Dan Allen, Guillaume Grossetie, Anthonny Quérouil and the Asciidoctor Project',
  '@mathjax/mathjax-mhchem-font-extension': 'Copyright (c) The MathJax Consortium',
  '@mathjax/mathjax-newcm-font':
    'Copyright (c) The MathJax Consortium. The outlines are from the New Computer Modern fonts by Antonis Tsolomitis.',
  '@plantuml/core':
    'It includes the Twemoji graphics, copyright Twitter, Inc. and other contributors, under CC BY 4.0\n' +
    '(https://creativecommons.org/licenses/by/4.0/), and Open Iconic, copyright Waybury, under the MIT licence.',
  'font-awesome':
    'Font Awesome by Dave Gandy, http://fontawesome.io. The font is under OFL-1.1, and the CSS under MIT.',
};

/** The licence of every package that any other part of the build took a file from. */
export const LICENCES = {
  name: 'licences',
  key: () => bundledPackages().join(),
  build() {
    const entries = new Set(bundledPackages().map(describePackage));
    const heading = 'Galley contains code, fonts or data from the following packages.';
    const text = [heading, ...entries].join(`\n\n${'='.repeat(80)}\n\n`);
    return { inputs: [], outputs: [writeFile(FILE, `${text}\n`)] };
  },
};

function bundledPackages() {
  const inputs = readRecords().flatMap((record) => record.inputs);
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [...new Set(folders)].sort();
}

function describePackage(folder) {
  const { name, version, license = '' } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  if (!isAllowed(license))
    throw new Error(`${name} is bundled, but its licence "${license}" is not known to allow that.`);
  const files = readdirSync(folder)
    .filter((file) => /^(?:licen[cs]e|copying|notice|third.party)/i.test(file))
    .sort()
    .map((file) => `${folder}/${file}`)
    .flatMap((path) => (statSync(path).isDirectory() ? listFiles(path) : path));
  // A package with no licence file gets the standard text of each licence that it names.
  if (files.length === 0)
    files.push(
      ...license
        .replace(/[()]/g, '')
        .split(/ (?:AND|OR) /)
        .map((id) => `scripts/licences/${id}.txt`),
    );
  const texts = files.map((file) => readFileSync(file, 'utf8').replaceAll('\r\n', '\n').trim());
  return [`${name} ${version} (${license})`, NOTICES[name] ?? [], ...texts].flat().join('\n\n');
}

/** Reads an SPDX expression such as "(MIT AND OFL-1.1)". */
function isAllowed(expression) {
  const choices = expression.replace(/[()]/g, '').split(' OR ');
  return choices.some((choice) => choice.split(' AND ').every((name) => ALLOWED.test(name)));
}
