// Mouse, pen and touch on the plane: drag a root, pan, pinch and scroll to zoom.
import { one, show } from "../core/dom.mjs";
import { clearMessages, speak, tell } from "../core/messages.mjs";
import { isStaged, mayTouch } from "../core/stage.mjs";
import { beginGesture, change, doc, endGesture, setMotion } from "../core/state.mjs";
import { constrained } from "./constraints.mjs";
import { drawHandles, focusSelected, rootAt } from "./handles.mjs";
import { boundToAxis, describe, grip, KINDS, move, nameOf, STAYS_REAL, selectedRoot } from "./roots.mjs";
import { addAt, arm, armed } from "./tools.mjs";
import { distance, fitView, moveView, pixelOf, svg, toPlane, toScreen } from "./viewport.mjs";

// A press that moves less than this is a click, and must not snap the root anywhere.
const CLICK_PX = 2;
// This near to a root, a press takes the root and not the probe.
const ON_ROOT_PX = 10;
const OFF_AXIS_PX = 60;
// A mouse may report a thousand places a second.
const RAW_MS = 4;
const WHEEL_REST_MS = 150;

/** @typedef {(pixel: Point, event: PointerEvent) => void} Follow */
/** @type {((pixel: Point) => Follow | null)[]} Other things on the plane that can be picked up. */
export const grabbers = [];

/** @type {Map<number, Point>} Pointers on the background. */
const touches = new Map();
/** @type {{id: number, from: Point, moved: boolean, follow: Follow} | null} */
let drag = null;
let panned = false;
/** @type {string | null} Held down as R or A. */
let lock = null;
let [wheelTimer, rawAt] = [0, 0];

/**
 * @param {import("./roots.mjs").Root} root
 * @param {Point} from
 * @returns {Follow}
 */
function pickUp(root, from) {
  change({ selected: nameOf(root) });
  // A root that has just been added has no handle yet.
  drawHandles();
  focusSelected();
  const held = grip(root);
  // The root keeps its offset from the pointer, so it does not jump.
  const [x, y] = toScreen(held.start);
  let warned = false;
  return (pixel, event) => {
    const target = toPlane([pixel[0] + x - from[0], pixel[1] + y - from[1]]);
    move(held, constrained(target, held, { snap: doc.snap && !event.altKey, move: lock ?? doc.move }));
    if (!warned && boundToAxis(held) && Math.abs(pixel[1] - from[1]) > OFF_AXIS_PX) {
      warned = true;
      tell(STAYS_REAL);
    }
  };
}

/** @type {Follow} For a press that is used up: nothing follows the pointer, and the plane does not pan. */
const stayPut = () => {};
const mayPan = () => KINDS.some(mayTouch);

/**
 * Takes hold of what is under the pointer, or of a new root. Returns null if nothing is to be dragged.
 * @param {Point} pixel
 * @param {PointerEvent} event
 * @returns {Follow | null}
 */
function takeHold(pixel, event) {
  if (armed) {
    beginGesture();
    clearMessages();
    addAt(armed, pixel, doc.snap && !event.altKey);
    const added = selectedRoot();
    return added ? pickUp(added, pixel) : stayPut;
  }
  const root = rootAt(pixel);
  const isOnRoot = root && !root.locked && root.gap < ON_ROOT_PX;
  const other = isOnRoot ? null : grabbers.map((grab) => grab(pixel)).find(Boolean);
  if (other || !root) return other ?? null;
  if (root.locked) {
    tell(`In this step the ${root.kind} stay where they are. Explore frees them.`);
    return stayPut;
  }
  if (root.away) {
    change({ selected: nameOf(root) });
    fitView();
    return stayPut;
  }
  beginGesture();
  return pickUp(root, pixel);
}

/** @param {PointerEvent} event */
function onDown(event) {
  if (event.button !== 0 || drag) return;
  const pixel = pixelOf(event);
  // Leaving a field commits it, and that must not become part of this drag.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  svg.setPointerCapture(event.pointerId);
  const follow = touches.size ? null : takeHold(pixel, event);
  if (follow) {
    beginGesture();
    drag = { id: event.pointerId, from: pixel, moved: false, follow };
  } else if (mayPan()) {
    panned = touches.size > 0;
    touches.set(event.pointerId, pixel);
    setMotion("pan", true);
  }
}

/**
 * @param {number} id
 * @param {Point} from
 * @param {Point} to
 */
function panOrPinch(id, from, to) {
  if (!panned && distance(from, to) < 2 * CLICK_PX) return;
  panned = true;
  touches.set(id, to);
  const anchor = [...touches].find(([other]) => other !== id)?.[1];
  if (!anchor) return moveView(1, from, to);
  const middle = (/** @type {Point} */ point) =>
    /** @type {Point} */ ([0, 1].map((axis) => (point[axis] + anchor[axis]) / 2));
  moveView(distance(to, anchor) / Math.max(1, distance(from, anchor)), middle(from), middle(to));
}

/** @param {PointerEvent} event */
function onMove(event) {
  const from = touches.get(event.pointerId);
  if (from) panOrPinch(event.pointerId, from, pixelOf(event));
  if (drag?.id !== event.pointerId) return;
  const pixel = pixelOf(event);
  if (!drag.moved && distance(pixel, drag.from) < CLICK_PX) return;
  drag.moved = true;
  show(one("#hint"), false);
  drag.follow(pixel, event);
}

/** @param {PointerEvent} event */
function onUp(event) {
  if (touches.delete(event.pointerId) && !touches.size) {
    if (!panned && !isStaged()) change({ selected: "" });
    setMotion("pan", false);
  }
  if (drag?.id !== event.pointerId) return;
  drag = null;
  endGesture();
  const root = selectedRoot();
  if (root) speak(describe(root));
}

/** @param {WheelEvent} event */
function onWheel(event) {
  event.preventDefault();
  if (drag || !mayPan()) return;
  setMotion("wheel", true);
  clearTimeout(wheelTimer);
  wheelTimer = setTimeout(() => setMotion("wheel", false), WHEEL_REST_MS);
  // A trackpad's pinch arrives as small steps with Ctrl held.
  const pixels = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 6 : 1);
  moveView(Math.exp(-pixels / 600), pixelOf(event));
}

svg.addEventListener("pointerdown", onDown);
svg.addEventListener("pointermove", onMove);
// A pointermove comes just before the screen is drawn, too late for its answer to be shown in that refresh. This
// event comes as the pointer moves. Some browsers lack it, and so does a page on plain HTTP.
svg.addEventListener("pointerrawupdate", (event) => {
  if (!drag || event.timeStamp - rawAt < RAW_MS) return;
  rawAt = event.timeStamp;
  onMove(/** @type {PointerEvent} */ (event));
});
svg.addEventListener("pointerup", onUp);
svg.addEventListener("pointercancel", onUp);
svg.addEventListener("wheel", onWheel, { passive: false });
// The browser would focus whichever handle is drawn on top, not the nearest.
svg.addEventListener("mousedown", (event) => event.preventDefault());
addEventListener("keydown", (event) => {
  lock = { KeyR: "radius", KeyA: "angle" }[event.code] ?? lock;
  if (event.key !== "Escape") return;
  arm(null);
  if (drag) endGesture({ abandon: true });
  drag = null;
});
for (const type of ["keyup", "blur"]) {
  addEventListener(type, () => {
    lock = null;
  });
}
