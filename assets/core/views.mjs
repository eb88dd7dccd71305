// The elements that show views: which are visible, and the painting of a frame on them.

import { all, guarded, one } from "./dom.mjs";
import { moving } from "./state.mjs";

/** @type {{name: string, element: HTMLElement, paint: Painter, text: () => boolean}[]} */
const views = [];
/** @type {Set<PainterName>} Those defined so far. */
export const painters = new Set();

/**
 * Gives each element with this `data-painter` its own painter.
 * @template [Shown=Payload]
 * @param {PainterName} kind
 * @param {(element: HTMLElement) => Painter<Shown>} create
 * @param {{text?: boolean | (() => boolean)}} [options] text is worked out at reading pace while things move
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
const showing = new MutationObserver(() => {
  mayHaveChanged = true;
});
showing.observe(one("#app"), {
  subtree: true,
  attributeFilter: ["hidden", "open", "data-offstage", "data-stage"],
});

export function visibleViews() {
  if (!showing.takeRecords().length && !mayHaveChanged) return visible;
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
    if (view.name in payloads) guarded(() => view.paint(payloads[view.name], moving()));
}

let nextPaint = 0;

/** @param {Record<string, Payload>} payloads */
export function paint(payloads) {
  unpainted = { ...unpainted, ...payloads };
  cancelAnimationFrame(nextPaint);
  // Frames may come faster than the screen can show them.
  if (moving()) nextPaint = requestAnimationFrame(paintViews);
  else paintViews();
}
