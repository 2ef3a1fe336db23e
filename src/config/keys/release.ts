import { z } from 'zod';
import { attributes, type FormatSchema, globs, outputPath, repositoryPath } from './values.js';

/** Refuses a placeholder that nothing would fill in, so that a misspelt one never ends up in a name. */
function allowPlaceholders(...known: readonly string[]): (text: string, context: z.RefinementCtx) => void {
  return (text, context) => {
    const unknown = text.match(/\{[^{}]*\}/g)?.find((name) => !known.includes(name));
    if (unknown) context.addIssue(`holds the unknown placeholder ${unknown}. Use ${known.join(' or ')}.`);
  };
}

/** What `git check-ref-format --branch` refuses. */
const BAD_BRANCH = /[\p{Cc} ~^:?*[\\]|\.\.|@\{|\/\/|^[-/]|(?:^|\/)\.|\.lock(?:\/|$)|[./]$|^(?:HEAD|@)?$/u;

const content = z.strictObject({
  from: repositoryPath.describe('A file or folder of the repository, or one that Galley builds.'),
  to: outputPath.optional().describe('Its place in the archive. Default: the same as "from".'),
  files: globs.prefault(['**']).describe('Globs of the files to take, relative to "from".'),
  exclude: globs.prefault([]).describe('Globs of the files to leave out, relative to "from".'),
});

const versionPlace = z.strictObject({
  files: globs.describe('Globs of the files that state the version.'),
  pattern: z
    .string()
    .refine(
      (pattern) => /\{(?:version|date)\}/.test(pattern),
      'holds neither {version} nor {date}. Write the text around the version, such as "Library v{version}".',
    )
    .describe('Plain text, with {version} and {date} where those are written.'),
});

const release = z.strictObject({
  tags: globs.prefault(['v*']).describe('Globs of the tags that get a release.'),
  name: z
    .string()
    .min(1)
    .superRefine(allowPlaceholders('{repo}', '{version}'))
    .default('{repo}-{version}')
    .describe('The name of the archives, and of the folder inside them.'),
  contents: z
    .array(content)
    .min(1)
    .optional()
    .describe('What the archives hold. Default: the whole tree less export-ignore, plus the built manuals.'),
  revnumber: z
    .union([z.boolean(), globs])
    .optional()
    .describe('Globs of the manuals whose :revnumber: must agree with the tag. True: all that have one.'),
  versions: z
    .array(versionPlace)
    .optional()
    .describe('Where the version is written. "galley bump" updates these places, and a release checks them.'),
  changelog: outputPath
    .refine((path) => path !== '', 'must name a file, such as CHANGELOG.md.')
    .optional()
    .describe('A Markdown or AsciiDoc file that gets a section for each release.'),
  pullRequest: z
    .boolean()
    .optional()
    .describe('Keep a release pull request open. Merging it tags the commit and makes the release.'),
});

const stream = (format: FormatSchema) =>
  z
    .strictObject({
      on: z
        .enum(['push', 'release'])
        .describe('When to publish: a push to the default branch, or a release.'),
      branch: z
        .string()
        .refine((name) => !BAD_BRANCH.test(name), 'is not a name that git allows for a branch.')
        .default('gh-pages')
        .describe('The pages branch. It is created where it is missing.'),
      to: outputPath
        .superRefine(allowPlaceholders('{version}'))
        .prefault('.')
        .describe('The folder on that branch. With {version} in it, each release gets its own.'),
      tags: globs.optional().describe('Globs of the released tags that this stream takes. Default: all.'),
      prereleases: z.boolean().default(true).describe('Whether this stream takes prereleases too.'),
      manuals: globs.prefault(['**']).describe('Globs of the sources of the manuals to publish.'),
      formats: z.array(format).min(1).optional().describe("The formats. Default: each manual's own."),
      suffix: z.string().default('').describe("Text to add to each manual's :revnumber:, such as +dev."),
      attributes: attributes.default({}).describe("AsciiDoc attributes, over each manual's own."),
    })
    .superRefine(({ on, to, tags }, context) => {
      const refuse = (key: string, message: string): void =>
        context.addIssue({ code: 'custom', path: [key], message: `${message} Use "on: release".` });
      if (on === 'push' && to.includes('{version}')) refuse('to', 'holds {version}, but a push has none.');
      if (on === 'push' && tags) refuse('tags', 'is set, but a push has no tag.');
    });

export const releaseKeys = (format: FormatSchema) => ({
  submodules: z
    .boolean()
    .default(false)
    .describe('Whether includes and archives reach into submodules, at the recorded commit.'),
  release: release.optional().describe('Releases of tags. Default: the App makes none.'),
  publish: z
    .array(stream(format))
    .superRefine((streams, context) => {
      const places = streams.map(({ branch, to }) => `${branch}:${to}`);
      const second = places.findIndex((place, index) => places.indexOf(place) < index);
      const message = 'is the folder of an earlier stream on the same branch. Give each stream its own.';
      if (second >= 0) context.addIssue({ code: 'custom', path: [second, 'to'], message });
    })
    .default([])
    .describe('Streams of manuals to a pages branch.'),
});

/** Only `release` says which tags are released, so without it such a stream would never run. */
export function refuseIdleStreams(
  config: { readonly release?: ReleaseSettings; readonly publish: readonly Stream[] },
  context: z.RefinementCtx,
): void {
  const index = config.release ? -1 : config.publish.findIndex(({ on }) => on === 'release');
  const message = 'is "release", but no tag is released. Add "release: {}" to the configuration.';
  if (index >= 0) context.addIssue({ code: 'custom', path: ['publish', index, 'on'], message });
}

export type ReleaseSettings = z.output<typeof release>;
export type Stream = z.output<ReturnType<typeof stream>>;
