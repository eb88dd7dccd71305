// Shrink the type of a formula that is wider than its place. One that is cut off in the middle of a term
// would read as another.

import { all, one } from "../core/dom.mjs";
import { moving, watch } from "../core/state.mjs";

// Any smaller could not be read, so the rest scrolls.
const LEAST_PX = 8;
// Letters do not shrink quite in proportion, so a formula aims for this share of its place.
const FILL = 0.97;
const HOLDERS = ".formula, .math.block, .sum, .scrolls";
/** The animation frame that is to fit the formulas, or 0. */
let planned = 0;

/** @param {HTMLElement} holder */
const formulasOf = (holder) => all("math", holder).filter((math) => math.closest(HOLDERS) === holder);

function fitAll() {
  planned = 0;
  for (const math of all("math[data-shrunk]")) {
    math.removeAttribute("data-shrunk");
    math.style.fontSize = "";
  }
  // All is measured before anything is written, so that the page is laid out once.
  const sizes = all(HOLDERS)
    .filter((holder) => holder.scrollWidth > holder.clientWidth)
    .flatMap((holder) => {
      const share = (FILL * holder.clientWidth) / holder.scrollWidth;
      const sizeOf = (/** @type {Element} */ math) => Number.parseFloat(getComputedStyle(math).fontSize);
      return formulasOf(holder).map((math) => ({ math, size: Math.max(LEAST_PX, share * sizeOf(math)) }));
    });
  for (const { math, size } of sizes) {
    math.setAttribute("data-shrunk", "");
    math.style.fontSize = `${size}px`;
  }
}

/**
 * Fits every formula at the screen's next refresh. It does nothing in a drag, which cannot afford the layout.
 */
export function fitFormulas() {
  if (!planned && !moving()) planned = requestAnimationFrame(fitAll);
}

new MutationObserver(fitFormulas).observe(one("#app"), { subtree: true, childList: true });
addEventListener("resize", fitFormulas);
// Opening a fold shows formulas that had no width.
addEventListener("toggle", fitFormulas, true);
watch(fitFormulas);
