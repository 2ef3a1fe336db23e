export { saveCopy } from '../build/saved-copies.js';
