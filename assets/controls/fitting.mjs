// A formula that is wider than its place is set smaller, since one cut in the middle of a term reads as another.
import { all, one } from "../core/dom.mjs";
import { moving, watch } from "../core/state.mjs";

// Any smaller could not be read, so the rest scrolls.
const LEAST_PX = 8;
const HOLDERS = ".formula, .math.block, .sum, .scrolls";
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
      // Letters do not shrink quite in proportion.
      const share = (0.97 * holder.clientWidth) / holder.scrollWidth;
      const sizeOf = (/** @type {Element} */ math) => Number.parseFloat(getComputedStyle(math).fontSize);
      return formulasOf(holder).map((math) => ({ math, size: Math.max(LEAST_PX, share * sizeOf(math)) }));
    });
  for (const { math, size } of sizes) {
    math.setAttribute("data-shrunk", "");
    math.style.fontSize = `${size}px`;
  }
}

/** Measuring costs a layout, which a drag cannot afford. */
export function fitFormulas() {
  if (!planned && !moving()) planned = requestAnimationFrame(fitAll);
}

new MutationObserver(fitFormulas).observe(one("#app"), { subtree: true, childList: true });
addEventListener("resize", fitFormulas);
// Opening a fold shows formulas that had no width.
addEventListener("toggle", fitFormulas, true);
watch(fitFormulas);
