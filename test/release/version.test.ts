import fc from 'fast-check';
import { compare } from 'semver';
import { expect, test } from 'vitest';
import { agreesWithTag, compareVersions, readVersion } from '../../src/release/version.js';

test.for([
  ['v1.2.3', '', '1.2.3'],
  ['1.2', '', '1.2.0'],
  ['V2', '', '2.0.0'],
  ['v1.0-beta', '', '1.0.0-beta'],
  ['v3_0beta2', '', '3.0.0-beta.2'],
  ['v3.0beta8', '', '3.0.0-beta.8'],
  ['v3_0_alpha1', '', '3.0.0-alpha.1'],
  ['v2_5_6_Beta', '', '2.5.6-beta'],
  ['v2_5_0_', '', '2.5.0'],
  ['v2.2.0-RC', '', '2.2.0-rc'],
  ['v1.2.3-0.canary', '', '1.2.3-0.canary'],
  ['v1.2.3+build.5', '', '1.2.3'],
  ['1.0b2', '', '1.0.0-beta.2'],
  ['5.3.1.RELEASE', '', '5.3.1'],
  ['2024.01.05', '', '2024.1.5'],
  ['docs/v2', 'docs', '2.0.0'],
  ['@scope/log4j@2.1.0', 'scope-log-4-j', '2.1.0'],
  ['alan3-v1.2', 'alan-3', '1.2.0'],
  ['alanlib0_6_2', 'alanlib', '0.6.2'],
])('%s is the version %s %s', ([tag, series, semver]) => {
  expect(readVersion(tag)).toEqual({ series, semver, prerelease: semver.includes('-') });
});

test.for([
  ['Manual-Beta8', 'manual', true],
  ['Manual-Final', 'manual-final', false],
  ['Build2275', 'build', false],
  ['v286', '', false],
  ['v271betapc', '', false],
  ['v1.2.3.4', '', false],
  ['v1.2.3.4-rc1', '', true],
  ['1.1.1w', '', false],
  ['v2_base', '', false],
  ['2024-01-15', '', false],
  ['alphabet-soup', 'alphabet-soup', false],
  ['v99999999999999999999.1', '', false],
] as const)('%s is no version', ([tag, series, prerelease]) => {
  expect(readVersion(tag)).toEqual({ series, prerelease });
});

test('numbers in a prerelease are compared as numbers, whatever the spelling', () => {
  const tags = [
    'v2_8',
    'v3_0_alpha1',
    'v3_0beta2',
    'v3.0.0-beta9',
    'v3.0.0-beta10',
    'v3.0-RC',
    'v3',
    'v3.0.1',
  ];
  const sorted = tags.toReversed().sort((a, b) => compareVersions(readVersion(a), readVersion(b))!);
  expect(sorted).toEqual(tags);
  expect(compareVersions(readVersion('docs/v2'), readVersion('v1'))).toBeUndefined();
});

test('tags that are semver are in the order of semver', () => {
  const part = fc.nat(11);
  const stage = fc.constantFrom(
    '',
    '-alpha',
    '-alpha.1',
    '-beta.2',
    '-beta.11',
    '-rc.1',
    '-0',
    '-next.3',
    '+5',
  );
  const version = fc.tuple(part, part, part, stage).map(([a, b, c, rest]) => `${a % 2}.${b % 2}.${c}${rest}`);
  fc.assert(
    fc.property(version, version, (a, b) => {
      expect(compareVersions(readVersion(`v${a}`), readVersion(`v${b}`))).toBe(compare(a, b));
    }),
  );
});

test.for([
  ['1.0', 'v1.0.0', true],
  ['v2.2.0-RC', 'v2.2.0-rc', true],
  ['3.0beta2', 'v3_0beta2', true],
  ['3.0 Beta 2', 'v3_0beta2', true],
  ['Beta8', 'Manual-Beta8', true],
  ['Beta8', 'v3.0beta8', true],
  ['2', 'docs/v2', true],
  ['1.2.3.4', 'v1.2.3.4', true],
  ['Beta7', 'Manual-Beta8', false],
  ['1.0', 'v1.0-beta', false],
  ['1.0-beta', 'v1.0', false],
  ['1.1', 'v1.10', false],
  ['2.3.4', 'v1.2.3.4', false],
  ['8', 'v3.0beta8', false],
  ['', 'v1', false],
] as const)('the revnumber "%s" and the tag %s agree: %s', ([revnumber, tag, agrees]) => {
  expect(agreesWithTag(revnumber, tag)).toBe(agrees);
});
