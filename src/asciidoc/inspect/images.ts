import { groupBy, once } from '../../core/collections.js';
import type { AbsentMedia } from '../events.js';
import { findImage } from '../images.js';
import type { RenderJob } from '../job.js';
import type { ConversionRecorder } from './conversion-recorder.js';
import { firstFrom, type ManualLine, type Occurrence, occurrences } from './lines.js';
import { plainText } from './markup.js';

const MEDIA_MACRO = /(?:image:|video:|audio:):?([^\s:[][^[]*)\[/g;

/** The images, videos and audio files that lead nowhere, each at the macro that names it. */
export async function findAbsentMedia(
  job: RenderJob,
  recorder: ConversionRecorder,
  lines: readonly ManualLine[],
): Promise<AbsentMedia[]> {
  const macrosByTarget = once(() =>
    groupBy(occurrences(lines, MEDIA_MACRO), ({ match: [, target = ''] }) =>
      target.includes('{') ? '' : target,
    ),
  );
  const absent: AbsentMedia[] = [];
  const taken = new Set<Occurrence | undefined>();
  for (const { node, target, address, noun } of recorder.images) {
    const image = await findImage(job, address);
    if (image.kind !== 'absent') continue;
    const candidates = macrosByTarget().get(plainText(target)) ?? macrosByTarget().get('') ?? [];
    const position = recorder.positionOf(node);
    const macro =
      firstFrom(candidates, position, (candidate) => !taken.has(candidate)) ??
      firstFrom(candidates, position);
    taken.add(macro);
    const place = macro?.place ?? recorder.placeOf(node);
    absent.push({ noun, place, target: plainText(target), absence: image.absence });
  }
  return absent;
}
