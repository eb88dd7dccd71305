// Arrow keys on the plane: nudge the focused root, or with Alt, pan.
import { ARROWS, closest, one, show } from "../core/dom.mjs";
import { speak, tell } from "../core/messages.mjs";
import { beginGesture, change, doc, endGesture, selectedRoot } from "../core/state.mjs";
import { constrain } from "./constraints.mjs";
import { boundToAxis, describe, fromPolar, grip, move, STAYS_REAL, toPolar } from "./roots.mjs";
import { moveView, svg } from "./viewport.mjs";

// How far a key moves a root at zoom 1, without Shift and with it. An angle moves by 1° or 0.1°.
const STEP = 0.01;
const FINE_STEP = 0.001;
const DEGREES_PER_UNIT = 100;
const PAN_PX = 40;
let nudging = false;

/**
 * Returns where a root goes for one press of an arrow key.
 * @param {import("./roots.mjs").Grip} held
 * @param {Point} direction
 * @param {number} step
 * @returns {Point}
 */
function nudgeTarget(held, [dx, dy], step) {
  const [radius, degrees] = toPolar(held.start);
  if (doc.move === "radius") return fromPolar(Math.max(0, radius + (dx + dy) * step), degrees);
  if (doc.move === "angle") {
    const turned = fromPolar(radius, degrees + (dx + dy) * step * DEGREES_PER_UNIT);
    return constrain(turned, held, { snap: false, move: "angle" });
  }
  const shifted = (/** @type {number} */ value, /** @type {number} */ by) =>
    by ? Number((value + by * step).toFixed(12)) : value;
  const [re, im] = [shifted(held.start[0], dx), shifted(held.start[1], dy)];
  // Stop on the real axis on the way across, or a pair could never be made real by keys.
  return [re, im * held.start[1] < 0 ? 0 : im];
}

/**
 * @param {import("./roots.mjs").Root} root
 * @param {Point} direction in the plane, where up is positive
 * @param {number} step at zoom 1; it is ten times smaller for each tenfold zoom
 */
function nudge(root, direction, step) {
  const held = grip(root);
  if (direction[1] && doc.move === "free" && boundToAxis(held)) return tell(STAYS_REAL);
  nudging = true;
  beginGesture();
  show(one("#hint"), false);
  move(held, nudgeTarget(held, direction, step / 10 ** Math.round(Math.log10(doc.zoom))));
  speak(describe(root));
}

svg.addEventListener("keydown", (event) => {
  const arrow = ARROWS[event.key];
  if (!arrow || event.ctrlKey || event.metaKey) return;
  const [right, down] = arrow;
  if (event.altKey) {
    event.preventDefault();
    return moveView(1, [right * PAN_PX, down * PAN_PX], [0, 0]);
  }
  const root = selectedRoot();
  if (!root || !closest(event, "[data-root]:not([aria-disabled=true])")) return;
  event.preventDefault();
  nudge(root, [right, 0 - down], event.shiftKey ? FINE_STEP : STEP);
});

/** @param {Event} event */
function endNudge(event) {
  // A blur counts only if the whole window has lost the focus.
  if (!nudging || (event.type === "blur" && event.target !== window)) return;
  nudging = false;
  endGesture();
}

// A key held down is one undo step.
for (const type of ["keyup", "blur", "pointerdown"]) addEventListener(type, endNudge, true);

svg.addEventListener("focusin", (event) => {
  const selected = closest(event, "[data-root]")?.dataset.name;
  if (selected && !closest(event, "[aria-disabled=true]")) change({ selected });
});
