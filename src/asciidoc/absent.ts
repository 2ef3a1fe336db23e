import { createFinding, type Finding, type Place } from '../core/finding.js';
import type { Rule } from '../core/rules.js';
import type { Found } from './job.js';

/** A target that leads to no file. It has no `Found` where its very name leaves the repository. */
export type Absence = Exclude<Found, { kind: 'file' }> | undefined;

/** The finding for an included file or a picture that is not there. Its subject is the path that was looked for. */
export function absent(rule: Rule, noun: string, place: Place, target: string, absence: Absence): Finding {
  const say = (message: string, as: Rule = rule): Finding =>
    createFinding(as, place, message, { subject: absence?.path ?? target });
  switch (absence?.kind) {
    case undefined:
      return say(
        `The ${noun} ${target} lies outside the repository, where Galley reads nothing. Move it in.`,
      );
    case 'outside':
      return say(
        `The symlink ${absence.path} leads outside the repository, where Galley reads nothing. Move the ${noun} in.`,
      );
    case 'submodule':
      return say(
        `The ${noun} ${target} lies in the submodule ${absence.path}, which Galley does not read. Copy it in.`,
      );
    case 'generated':
      return say(
        `The ${noun} ${absence.path} is absent, and git ignores it. Generate it before you build, or have Galley derive it.`,
        'include-generated',
      );
    case 'missing':
      return say(`The ${noun} ${absence.path} does not exist.${undefinedAttribute(absence.path)}`);
  }
}

export function undefinedAttribute(
  target: string,
  isDefined: (name: string) => boolean = () => false,
): string {
  const name = [...target.matchAll(/\{([\w-]+)\}/g)]
    .map(([, one = '']) => one)
    .find((one) => !isDefined(one));
  return name
    ? ` The attribute "${name}" is not defined: set it in the manual, or under "attributes" in the configuration.`
    : '';
}
