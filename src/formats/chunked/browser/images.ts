import { selectAll } from './dom.js';

/** A click shows an image that was shrunk to fit the page at its full size, and another shrinks it again. */
export function makeImagesZoomable(): void {
  for (const image of selectAll<HTMLImageElement>('.imageblock > .content > img')) {
    const box = image.parentElement;
    if (!box) continue;
    const isShrunk = (): boolean =>
      image.width >= box.clientWidth && image.naturalWidth > box.clientWidth * 1.15;
    image.addEventListener('pointermove', () => {
      image.style.cursor = isShrunk() && !box.classList.contains('galley-enlarged') ? 'zoom-in' : '';
    });
    image.addEventListener('click', () => {
      box.classList.toggle('galley-enlarged', isShrunk() && !box.classList.contains('galley-enlarged'));
      image.style.cursor = '';
    });
  }
}
