// Arrow keys on the plane: nudge the focused root, or with Alt, pan.
import { ARROWS, closest, one, show } from "../core/dom.mjs";
import { speak, tell } from "../core/messages.mjs";
import { beginGesture, change, doc, endGesture } from "../core/state.mjs";
import { constrained } from "./constraints.mjs";
import { boundToAxis, describe, fromPolar, grip, move, STAYS_REAL, selectedRoot, toPolar } from "./roots.mjs";
import { moveView, svg } from "./viewport.mjs";

const [STEP, FINE_STEP, PAN_PX] = [0.01, 0.001, 40];
let nudging = false;

/**
 * @param {import("./roots.mjs").Grip} held
 * @param {Point} direction
 * @param {number} step
 * @returns {Point}
 */
function nudged(held, [dx, dy], step) {
  const [radius, degrees] = toPolar(held.start);
  if (doc.move === "radius") return fromPolar(Math.max(0, radius + (dx + dy) * step), degrees);
  if (doc.move === "angle") {
    return constrained(fromPolar(radius, degrees + (dx + dy) * step * 100), held, {
      snap: false,
      move: "angle",
    });
  }
  const shifted = (/** @type {number} */ value, /** @type {number} */ by) =>
    by ? Number((value + by * step).toFixed(12)) : value;
  const [re, im] = [shifted(held.start[0], dx), shifted(held.start[1], dy)];
  // Stop on the real axis on the way across, or a pair could never be made real by keys.
  return [re, im * held.start[1] < 0 ? 0 : im];
}

svg.addEventListener("keydown", (event) => {
  const way = ARROWS[event.key];
  /** @type {Point | undefined} On the plane, up is positive. */
  const direction = way && [way[0], 0 - way[1]];
  const root = closest(event, "[data-root]:not([aria-disabled=true])") && selectedRoot();
  if (!direction || event.ctrlKey || event.metaKey || !(root || event.altKey)) return;
  event.preventDefault();
  if (!root || event.altKey) return moveView(1, [direction[0] * PAN_PX, -direction[1] * PAN_PX], [0, 0]);
  const held = grip(root);
  if (direction[1] && doc.move === "free" && boundToAxis(held)) return tell(STAYS_REAL);
  nudging = true;
  beginGesture();
  show(one("#hint"), false);
  move(
    held,
    nudged(held, direction, (event.shiftKey ? FINE_STEP : STEP) / 10 ** Math.round(Math.log10(doc.zoom))),
  );
  speak(describe(root));
});

// A key held down is one undo step.
for (const type of ["keyup", "blur", "pointerdown"]) {
  addEventListener(
    type,
    (event) => {
      if (!nudging || (type === "blur" && event.target !== window)) return;
      nudging = false;
      endGesture();
    },
    true,
  );
}

svg.addEventListener("focusin", (event) => {
  const selected = closest(event, "[data-root]")?.dataset.name;
  if (selected && !closest(event, "[aria-disabled=true]")) change({ selected });
});
