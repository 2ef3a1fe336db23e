import { addCopyButtons } from './copy.js';
import { makeImagesZoomable } from './images.js';
import { followReading, makeScrollersFocusable, setUpSidebar, uncoverBar } from './navigation.js';
import { setUpSearchField } from './search-loader.js';
import { applyStoredTheme, setUpThemeButton } from './theme.js';

// The script of every page of a site. It runs in the head, so that the page is never drawn in the wrong theme.

document.documentElement.classList.add('galley-scripted');
applyStoredTheme();

document.addEventListener('DOMContentLoaded', () => {
  setUpThemeButton();
  setUpSearchField();
  setUpSidebar();
  followReading();
  addCopyButtons();
  makeScrollersFocusable();
  makeImagesZoomable();
  uncoverBar();
});
