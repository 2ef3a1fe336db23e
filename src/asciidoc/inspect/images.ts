import { groupBy, once } from '../../core/collections.js';
import type { Finding } from '../../core/finding.js';
import { absent } from '../absent.js';
import { findImage } from '../images.js';
import type { RenderJob } from '../job.js';
import type { ConversionRecorder } from './conversion-recorder.js';
import { firstFrom, type ManualLine, occurrences } from './lines.js';
import { plainText } from './markup.js';

export async function missingImages(
  job: RenderJob,
  recorder: ConversionRecorder,
  lines: readonly ManualLine[],
): Promise<Finding[]> {
  const written = once(() =>
    groupBy(
      occurrences(lines, /(?:image:|video:|audio:):?([^\s:[][^[]*)\[/g),
      ({ match: [, target = ''] }) => (target.includes('{') ? '' : target),
    ),
  );
  const findings: Finding[] = [];
  const taken = new Set<unknown>();
  for (const { node, target, address, noun } of recorder.images) {
    const image = await findImage(job, address);
    if (image.kind !== 'absent') continue;
    const candidates = written().get(plainText(target)) ?? written().get('') ?? [];
    const position = recorder.positionOf(node);
    const occurrence =
      firstFrom(candidates, position, (occurrence) => !taken.has(occurrence)) ??
      firstFrom(candidates, position);
    taken.add(occurrence);
    findings.push(
      absent(
        'image-missing',
        noun,
        occurrence?.place ?? recorder.placeOf(node),
        plainText(target),
        image.absence,
      ),
    );
  }
  return findings;
}
