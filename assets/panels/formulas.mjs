// Paint H(ζ) and the difference equation, and hide whole terms until they fit, since half a term would read
// as another number. The server gives the terms that may go the classes "middle" and "last".

import { fitFormulas } from "../controls/fitting.mjs";
import { markupPainter } from "../controls/readouts.mjs";
import { all } from "../core/dom.mjs";
import { definePainter } from "../core/views.mjs";

/**
 * Returns the next term of a kind to hide: the last one that is still shown in the widest sum that has one.
 * @param {HTMLElement} formula
 * @param {string} kind
 */
function spareTerm(formula, kind) {
  const width = (/** @type {Element} */ term) => term.parentElement?.getBoundingClientRect().width ?? 0;
  return all(`.${kind}:not(.cut)`, formula)
    .sort((a, b) => width(a) - width(b))
    .at(-1);
}

/** @param {HTMLElement} formula */
function fit(formula) {
  for (const term of all(".cut", formula)) term.classList.remove("cut");
  // Terms are given up before the type is made smaller.
  for (const math of all("math", formula)) math.style.fontSize = "";
  fitFormulas();
  while (formula.scrollWidth > formula.clientWidth) {
    const term = spareTerm(formula, "middle") ?? spareTerm(formula, "last");
    if (!term) return;
    term.classList.add("cut");
  }
}

definePainter(
  "formula",
  (element) => {
    const paint = markupPainter(element);
    new ResizeObserver(() => fit(element)).observe(element, { box: "border-box" });
    return (markup, live) => {
      const before = element.firstChild;
      paint(markup, live);
      // While only the digits change, terms that came and went would flicker.
      if (!live || element.firstChild !== before) fit(element);
    };
  },
  { text: true },
);
