// DVI and PostScript, through the machine's own programs.
import { posix } from 'node:path';
import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { FormatUnavailableError } from '../../core/errors.js';
import { folderOf, joinPath } from '../../core/paths.js';
import { imageFolderName } from './image-folder.js';
import { findProgram, inWorkFolder, type WorkFolder } from './programs.js';
import { reportCharacters, type TexSource, writeTex } from './render.js';

/** One wording for both formats, so that a build says it once. */
const NOT_INSTALLED =
  'The formats dvi and ps need the programs latex and dvips, with the usual LaTeX packages, and this machine lacks some of them. ' +
  'Install TeX Live: on Debian and Ubuntu, the package texlive-latex-recommended. For ps alone, pdftops (poppler-utils) is enough.';

const LATEX_ARGUMENTS = ['-no-shell-escape', '-interaction=nonstopmode', '-halt-on-error', 'manual.tex'];
/** The contents and the index each move the pages once. */
const MAX_PASSES = 4;
const USE_PDF = 'Build the manual as PDF, with a font that has them under "pdf.fonts".';

export async function renderDvi(job: RenderJob, path: string): Promise<Rendered> {
  requirePermission();
  const latex = await findProgram('latex');
  if (!latex) throw new FormatUnavailableError(NOT_INSTALLED);
  const source = await writeTex(job, imageFolderName(posix.basename(path)));
  reportCharacters(job, source.characters, USE_PDF);
  return inWorkFolder(async (folder) => {
    // A DVI file only names its images.
    const images = await writeEpsImages(job, source, folder);
    const bytes = await runLatex(job, latex, source, folder);
    const beside = [...images].map(([name, image]) => ({
      path: joinPath(folderOf(path), name),
      bytes: image,
    }));
    return { files: [{ path, bytes }, ...beside] };
  });
}

/** Without TeX, or where TeX's fonts lack some of the manual's characters, Galley's own PDF is converted. */
export async function renderPostScript(job: RenderJob, path: string): Promise<Rendered> {
  requirePermission();
  const [latex, dvips, pdftops] = await Promise.all(['latex', 'dvips', 'pdftops'].map(findProgram));
  if (!latex || !dvips) {
    if (!pdftops) throw new FormatUnavailableError(NOT_INSTALLED);
    return convertPdf(job, pdftops, path);
  }
  const findings: Parameters<RenderJob['report']>[0][] = [];
  const source = await writeTex({ ...job, report: (finding) => findings.push(finding) }, 'images');
  const { missing, hasCyrillic } = source.characters;
  if (pdftops && (missing.length > 0 || hasCyrillic)) return convertPdf(job, pdftops, path);
  for (const finding of findings) job.report(finding);
  reportCharacters(job, source.characters, USE_PDF);
  return inWorkFolder(async (folder) => {
    await writeEpsImages(job, source, folder);
    await runLatex(job, latex, source, folder);
    // -R2 forbids commands and absolute paths in the DVI file.
    const bytes = await produce(
      job,
      folder,
      dvips,
      ['-R2', '-q', '-o', 'manual.ps', 'manual.dvi'],
      'manual.ps',
    );
    // A comment has the path of the program.
    return {
      files: [{ path, bytes: Buffer.from(bytes.toString('latin1').replace(dvips, 'dvips'), 'latin1') }],
    };
  });
}

function requirePermission(): void {
  if (process.env.GALLEY_TEX !== 'off') return;
  throw new FormatUnavailableError(
    'This App does not build dvi or ps, since they run programs on its machine. Its operator can allow that with GALLEY_ALLOW_TEX=true.',
  );
}

async function convertPdf(job: RenderJob, pdftops: string, path: string): Promise<Rendered> {
  const { files } = await (await import('../pdf/render.js')).render(job, path);
  return inWorkFolder(async (folder) => {
    await folder.write('manual.pdf', files[0]?.bytes ?? '');
    const bytes = await produce(job, folder, pdftops, ['-level3', 'manual.pdf', 'manual.ps'], 'manual.ps');
    return { files: [{ path, bytes }] };
  });
}

/** Galley makes EPS of PNG and JPEG images. Any other is a PDF by now, which needs pdftops. */
async function writeEpsImages(
  job: RenderJob,
  { images }: TexSource,
  folder: WorkFolder,
): Promise<Map<string, Buffer>> {
  const written = new Map<string, Buffer>();
  const pdftops = await findProgram('pdftops');
  for (const [name, bytes] of images) {
    await folder.write(name, bytes);
    const eps = name.replace(/\.pdf$/, '.eps');
    if (name.endsWith('.eps')) written.set(name, bytes);
    else if (eps !== name && pdftops)
      written.set(
        eps,
        await produce(job, folder, pdftops, ['-eps', '-level3', `./${name}`, `./${eps}`], eps),
      );
    else if (eps !== name)
      job.report({
        rule: 'format-unsupported',
        place: { path: job.manual.source },
        problem:
          'DVI and PostScript show only the alternative text of diagrams and SVG images, since pdftops is missing.',
        advice: 'On Debian and Ubuntu, install poppler-utils.',
      });
  }
  return written;
}

/** Runs LaTeX until the references, the contents and the index have settled. */
async function runLatex(
  job: RenderJob,
  latex: string,
  { text }: TexSource,
  folder: WorkFolder,
): Promise<Buffer> {
  await folder.write('manual.tex', text);
  const makeindex = text.includes('\n\\printindex') ? await findProgram('makeindex') : undefined;
  let before = '';
  for (let pass = 1; ; pass += 1) {
    const dvi = await produce(job, folder, latex, LATEX_ARGUMENTS, 'manual.dvi');
    if (makeindex) await folder.run(makeindex, ['-q', 'manual.idx']);
    const notes = await Promise.all(['aux', 'toc', 'ind'].map((ending) => folder.read(`manual.${ending}`)));
    const after = notes.join('\0');
    if (after === before || pass === MAX_PASSES) return dvi;
    before = after;
  }
}

async function produce(
  { manual }: RenderJob,
  folder: WorkFolder,
  program: string,
  args: readonly string[],
  result: string,
): Promise<Buffer> {
  const { isDone, output } = await folder.run(program, args);
  const bytes = isDone ? await folder.read(result) : undefined;
  if (bytes) return bytes;
  if (/^! LaTeX Error: File `[^']+\.(?:sty|cls|def)' not found|can't find the format file/m.test(output))
    throw new FormatUnavailableError(NOT_INSTALLED);
  const reason = /^! (.*)/m.exec(output)?.[1] ?? output.trim().split('\n').at(-1) ?? '';
  throw new FormatUnavailableError(
    `${posix.basename(program)} failed on ${manual.source}: ${reason.slice(0, 300).replace(/\.?$/, '.')} To look into it, build the format tex and compile that.`,
  );
}
