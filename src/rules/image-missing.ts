import { createMissingFileAdvisor, describeAbsentFile, isSurelyAbsent } from './support/absent-file.js';
import { defineRule } from './support/rule.js';

export const imageMissing = defineRule({
  id: 'image-missing',
  level: 'error',
  summary: 'An image, a video or an audio file cannot be read.',

  checkAbsentMedia: ({ noun, place, target, absence }) =>
    !isSurelyAbsent(absence) ? [] : [{ ...describeAbsentFile(noun, target, absence), place }],

  createAdvisor: createMissingFileAdvisor,
});
