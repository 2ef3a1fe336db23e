import type { RenderJob } from '../asciidoc/job.js';
import { digest } from '../core/digest.js';
import { GalleyError } from '../core/errors.js';
import { MIB } from '../core/limits.js';
import { resolvePath } from '../core/paths.js';
import { decode } from '../text/decode.js';
import { RunFailure, StartFailure } from '../transcripts/failure.js';
import { runProgram } from '../transcripts/program.js';
import { FIGURE_LIMITS } from './draw.js';
import type { Drawing } from './drawing.js';
import { toPicture } from './svg.js';

/** Draws a block with the repository's own command. Its SVG is cleaned like that of any other renderer. */
export async function runFilter(
  job: RenderJob,
  command: readonly string[],
  folder: string,
  source: string,
): Promise<Drawing> {
  const key = `filter ${digest(command, await versionsOfScripts(job, command), source)}`;
  const known = job.cache.get<Drawing>(key);
  if (known) return known;
  const limits = { timeout: FIGURE_LIMITS.seconds, maxOutput: FIGURE_LIMITS.size };
  let hasExited = false;
  // This is called only when the program ends by itself with an error.
  const explain = (): undefined => {
    hasExited = true;
  };
  try {
    const output = await runProgram({
      command,
      folder,
      stdin: Buffer.from(source),
      limits,
      place: 'its filter',
      explain,
    });
    const drawing = toPicture(decode(output).text);
    if ('svg' in drawing) job.cache.put(key, drawing);
    return drawing;
  } catch (error) {
    // A missing program is the machine's fault, so no result may be kept for the manual.
    if (error instanceof StartFailure)
      throw new GalleyError(`A command under "filters" did not start. ${error.problem}`);
    if (!(error instanceof RunFailure)) throw error;
    if (hasExited) return { failure: 'invalid', reason: error.message };
    const { seconds, size } = FIGURE_LIMITS;
    return {
      failure: 'limit',
      reason: `its filter ran for more than ${seconds} s, or printed more than ${size / MIB} MiB`,
    };
  }
}

/** An edit to a script of the repository that the command names draws its figures again. */
async function versionsOfScripts({ files }: RenderJob, command: readonly string[]): Promise<string[]> {
  const versions: string[] = [];
  for (const word of command) {
    const path = resolvePath('', word);
    const found = path ? await files.find(path) : undefined;
    if (found?.kind === 'file') versions.push(found.id);
  }
  return versions;
}
