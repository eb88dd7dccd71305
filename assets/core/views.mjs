// Keep the list of the elements that show views, say which are visible, and paint frames on them.
//
// A view is a function on the server, which an element names in `data-view`. Its result is a "payload". The
// element's painter, of the kind that `data-painter` names, shows that payload.

import { all, one, runGuarded } from "./dom.mjs";
import { moving } from "./state.mjs";

/** @type {{name: string, element: HTMLElement, paint: Painter, text: () => boolean}[]} */
const views = [];
/** @type {Set<PainterName>} The kinds of painter that have been defined so far. */
export const painters = new Set();

/**
 * Gives each element with this `data-painter` its own painter.
 * @template [Shown=Payload]
 * @param {PainterName} kind
 * @param {(element: HTMLElement) => Painter<Shown>} create
 * @param {{text?: boolean | (() => boolean)}} [options] `text` views are updated less often while things move
 */
export function definePainter(kind, create, { text = false } = {}) {
  painters.add(kind);
  mayHaveChanged = true;
  for (const element of all(`[data-painter="${kind}"]`)) {
    views.push({
      name: element.dataset.view ?? "",
      element,
      paint: create(element),
      text: typeof text === "function" ? text : () => text,
    });
  }
}

/** @type {typeof views} It stays the same list for as long as the same views are visible. */
let visible = [];
let mayHaveChanged = true;
const visibilityObserver = new MutationObserver(() => {
  mayHaveChanged = true;
});
visibilityObserver.observe(one("#app"), {
  subtree: true,
  attributeFilter: ["hidden", "open", "data-offstage", "data-stage"],
});

/** Returns the views whose elements are not hidden, off the stage or in a closed dialog. */
export function visibleViews() {
  if (!visibilityObserver.takeRecords().length && !mayHaveChanged) return visible;
  mayHaveChanged = false;
  const now = views.filter(
    ({ element }) => !element.closest("[hidden], [data-offstage], dialog:not([open])"),
  );
  if (now.length !== visible.length || now.some((view, index) => view !== visible[index])) visible = now;
  return visible;
}

/** @type {Payload} The newest payload of each view that has not been painted yet. */
let unpainted = {};

function paintViews() {
  const payloads = unpainted;
  unpainted = {};
  for (const view of visibleViews())
    if (view.name in payloads) runGuarded(() => view.paint(payloads[view.name], moving()));
}

let nextPaint = 0;

/**
 * Paints payloads on their views: at once at rest, and at the screen's next refresh while things move.
 * @param {Record<string, Payload>} payloads
 */
export function paint(payloads) {
  unpainted = { ...unpainted, ...payloads };
  cancelAnimationFrame(nextPaint);
  // Frames may come faster than the screen can show them.
  if (moving()) nextPaint = requestAnimationFrame(paintViews);
  else paintViews();
}
