import type { Manual, Rendered, RenderJob } from '../asciidoc/job.js';
import { joinPath, pathBelow, stemOf } from '../core/paths.js';

/** Where a format puts a manual. */
export interface OutputLayout {
  /** Whether the output is one file that can travel alone, or a folder of pages. */
  readonly layout: 'file' | 'folder';
  /** The path of the main file. A format lacks this where only rendering tells the name. */
  mainFile?(manual: Manual): string;
  /** Whether the manual is built to this path, as far as the name can tell. */
  owns(manual: Manual, path: string): boolean;
}

/** One output format. To add one, write `formats/NAME.ts` and list it in `formats/index.ts`. */
export interface Format<Name extends string = string> extends OutputLayout {
  readonly name: Name;
  /** What `{backend}` says in this format. A manual that asks for it is checked once more under that name. */
  readonly backend?: string;
  /** In place of `backend`, where that depends on the manual. */
  resolveBackend?(job: RenderJob): Promise<string>;
  /** Whether its pages may link to the source files that they quote. */
  readonly linksToSources?: boolean;
  /** `path` is the main file's. Import the converter inside this function, so that a check does not load it. */
  render(job: RenderJob, path: string): Promise<Rendered>;
}

export function defineFormat<const Name extends string>(format: Format<Name>): Format<Name> {
  return format;
}

/** One file, named after the manual's source. */
export function singleFile(ending: string): OutputLayout {
  const mainFile = ({ source, to }: Manual): string => joinPath(to, stemOf(source) + ending);
  return { layout: 'file', mainFile, owns: (manual, path) => path === mainFile(manual) };
}

/** A folder, named after the manual's source, that holds `index.html` and other pages. */
export function folderOfPages(ending: string): OutputLayout {
  const folder = ({ source, to }: Manual): string => joinPath(to, stemOf(source) + ending);
  return {
    layout: 'folder',
    mainFile: (manual) => `${folder(manual)}/index.html`,
    owns: (manual, path) => pathBelow(folder(manual), path) !== undefined,
  };
}

/** A file, named after the manual's source, with the files that it needs in a folder beside it. */
export function fileWithFolder(ending: string, folderName: (fileName: string) => string): OutputLayout {
  const fileName = ({ source }: Manual): string => stemOf(source) + ending;
  const mainFile = (manual: Manual): string => joinPath(manual.to, fileName(manual));
  const folder = (manual: Manual): string => joinPath(manual.to, folderName(fileName(manual)));
  return {
    layout: 'folder',
    mainFile,
    owns: (manual, path) => path === mainFile(manual) || pathBelow(folder(manual), path) !== undefined,
  };
}
