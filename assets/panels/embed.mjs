// Support the page when it is embedded in another: the bar under it and, in a notebook, the filter that it
// shares with the kernel. components/notebook/widget.mjs is the notebook's half.

import { act } from "../core/actions.mjs";
import { commands } from "../core/bindings.mjs";
import { one, setAttributes } from "../core/dom.mjs";
import { FILTER_KEYS } from "../core/generated.mjs";
import { linkFor } from "../core/link.mjs";
import { atReadingPace } from "../core/pace.mjs";
import { change, differs, doc, inGesture, moving, pick, same, watch } from "../core/state.mjs";
import { letterValues, setLetter } from "./letters.mjs";

const firstLink = location.hash;
/** The notebook's origin, which is empty until its first message. */
let notebookOrigin = "";
/** True while the notebook's values are applied, so that they are not sent back. */
let receiving = false;

commands.reset = () => act("open_link", { link: firstLink });

watch(() => {
  if (doc.embed && !moving())
    setAttributes(one("#full-page"), { href: `#${linkFor({ ...doc, embed: false })}` });
});

/**
 * Returns whether every root has its conjugate.
 * @param {Point[]} roots
 */
const isMirrored = (roots) => roots.every(([re, im]) => roots.some(([x, y]) => x === re && y === -im));

/**
 * Writes letters as the document has them: {p: 0.9, q: 0.5} gives "p:0.9,q:0.5".
 * @param {Record<string, number>} letters
 */
const lettersText = (letters) =>
  Object.entries(letters)
    .map((entry) => entry.join(":"))
    .join();

/** @param {{filter: Payload, formula: string, letters: Record<string, number>}} values from the notebook */
function receive({ filter, formula, letters }) {
  if (formula && formula === doc.formula) {
    receiving = true;
    for (const [name, value] of Object.entries(letters)) setLetter(name, [value]);
    receiving = false;
    return;
  }
  if (!doc.formula && same(pick(filter, FILTER_KEYS), pick(doc, FILTER_KEYS))) return;
  const isReal = isMirrored(filter.zeros) && isMirrored(filter.poles) && !filter.gain[1];
  receiving = true;
  change({
    ...pick(filter, FILTER_KEYS),
    mirror: isReal,
    formula,
    letters: lettersText(letters),
    hold: "fixed",
    roc: 0,
    reciprocal: false,
  });
  receiving = false;
}

const sendToNotebook = atReadingPace(() => {
  const values = { filter: pick(doc, FILTER_KEYS), formula: doc.formula, letters: letterValues() };
  parent.postMessage(values, notebookOrigin);
});

export function startNotebook() {
  if (parent === window || !new URLSearchParams(location.search).has("notebook")) return;
  addEventListener("message", ({ source, origin, data }) => {
    if (source !== parent || !data.filter) return;
    notebookOrigin = origin;
    if (!inGesture()) receive(data);
  });
  watch((previous) => {
    if (notebookOrigin && !receiving && differs(previous, ...FILTER_KEYS, "formula", "letters"))
      sendToNotebook();
  });
  // This says only that the page is ready, so any origin may read it.
  parent.postMessage({}, "*");
}
