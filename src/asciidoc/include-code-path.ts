import { folderOf, joinPath } from '../core/paths.js';

/** The languages of Spring's `include-code::`. The attribute `include-LANGUAGE` holds each one's folder. */
export const CODE_LANGUAGES = [
  { language: 'java', extension: '.java' },
  { language: 'kotlin', extension: '.kt' },
  { language: 'groovy', extension: '.groovy' },
  { language: 'xml', extension: '.xml' },
] as const;

/**
 * The file that an `include-code::` names, below a language's folder and without its extension. The section's id
 * is a Java package. A target that starts with `./` lies below the folder of the page, whose path is `page`.
 */
export function codePathOf(target: string, sectionId: string | undefined, page: string): string {
  const isRelative = target.startsWith('./');
  const sectionFolder = sectionId?.replaceAll('-', '').replaceAll('.', '/') ?? '';
  const path = joinPath(sectionFolder, isRelative ? target.slice(2) : target);
  return isRelative ? joinPath(folderOf(page).replaceAll('-', ''), path) : path;
}
