// Put the plane's layers together, and decide when each is drawn. Handles follow the document at once, ahead
// of the server. The rest follows the "facts" that the server sends: the region of convergence, the labels
// and the marks.

import { makeSvg } from "../core/dom.mjs";
import { differs, inGesture, same, watch } from "../core/state.mjs";
import { onRestyle } from "../core/theme.mjs";
import { definePainter } from "../core/views.mjs";
import { backdrop, drawBackdrop, drawRegion } from "./backdrop.mjs";
import { drawEditor } from "./editor.mjs";
import { drawHandles, handles } from "./handles.mjs";
import "./keyboard.mjs";
import { drawMarks, markLayer } from "./marks.mjs";
import "./pointer.mjs";
import { size, svg } from "./viewport.mjs";

/** Where other panels draw: over the backdrop and under the handles. */
export const overlay = makeSvg("g");
/** @type {(() => void)[]} Called after each drawing of the plane. */
export const afterDraw = [];
/** @type {PlaneFacts} The circle and the axes alone. */
const BARE = { ring: [0, 0], origin: 0, labels: Array(8).fill(""), marks: [] };
/** @type {PlaneFacts | null} */
let facts = null;

/** @param {Doc} [previous] the document that was last drawn; without it, everything is drawn again */
function draw(previous) {
  if (!size.width) return;
  // No root is drawn until the first frame: a link must not flash another filter, nor a handle that is dead.
  if (!facts) return drawBackdrop(BARE);
  if (!previous || differs(previous, "zoom", "pan_x", "pan_y", "unit")) {
    drawBackdrop(facts);
    drawMarks(facts.marks);
  }
  drawHandles();
  for (const listener of afterDraw) listener();
}

svg.append(backdrop, markLayer, overlay, handles);
svg.setAttribute("tabindex", "-1");
new ResizeObserver(([{ contentRect }]) => {
  Object.assign(size, { width: contentRect.width, height: contentRect.height });
  draw();
}).observe(svg.parentElement ?? svg);
/** @type {Doc | null} The document that is drawn, while a later one waits for the screen's next refresh. */
let outdated = null;
watch((previous) => {
  if (!inGesture()) {
    const lastDrawn = outdated ?? previous;
    outdated = null;
    return draw(lastDrawn);
  }
  // In a drag, draw once for each refresh: the pointer may report several places between two.
  if (outdated) return;
  outdated = previous;
  requestAnimationFrame(() => {
    if (outdated) draw(outdated);
    outdated = null;
  });
});
onRestyle(draw);
definePainter("plane", () => (/** @type {PlaneFacts} */ payload) => {
  const before = facts;
  facts = payload;
  if (!before) {
    draw();
    return drawEditor();
  }
  if (same(facts.labels, before.labels)) drawRegion(facts);
  else drawBackdrop(facts);
  if (facts.marks !== before.marks) drawMarks(facts.marks);
});
