// Mouse, pen and touch on the plane: drag a root, pan, pinch and scroll to zoom.
import { one, show } from "../core/dom.mjs";
import { distance } from "../core/math.mjs";
import { clearMessages, speak, tell } from "../core/messages.mjs";
import { isStaged, mayTouch } from "../core/stage.mjs";
import { beginGesture, change, doc, endGesture, selectedRoot, setMotion } from "../core/state.mjs";
import { constrain } from "./constraints.mjs";
import { drawHandles, focusSelected, rootAt } from "./handles.mjs";
import { boundToAxis, describe, grip, KINDS, move, nameOf, STAYS_REAL } from "./roots.mjs";
import { addAt, arm, armed } from "./tools.mjs";
import { fitView, moveView, pixelOf, svg, toPlane, toScreen } from "./viewport.mjs";

// A press that moves less than this is a click, and must not snap the root anywhere.
const CLICK_PX = 2;
// This near to a root, a press takes the root and not the probe.
const ON_ROOT_PX = 10;
// Pulling a lone real root this far off the axis brings a message about why it does not follow.
const OFF_AXIS_PX = 60;
// A mouse may report a thousand places a second. At most one in this time is used.
const RAW_MS = 4;
// The wheel has stopped once it has been quiet for this long.
const WHEEL_REST_MS = 150;
// Scrolling this far zooms by a factor of e. Some wheels report lines, each worth this many pixels.
const ZOOM_PX = 600;
const LINE_PX = 30;
// A trackpad's pinch arrives as small steps with Ctrl held, which count this many times.
const PINCH_GAIN = 6;

/** @typedef {(pixel: Point, event: PointerEvent) => void} Follow Moves what is being dragged. */
/**
 * Other things on the plane that can be dragged. Each returns null unless the press at `pixel` is on it.
 * @type {((pixel: Point) => Follow | null)[]}
 */
export const grabbers = [];

/** @type {Map<number, Point>} Where each pointer is that went down on the background, by its id. */
const touches = new Map();
/** @type {{id: number, from: Point, moved: boolean, follow: Follow} | null} */
let drag = null;
/** Whether the press on the background has become a pan or a pinch, and so is not a click. */
let panned = false;
/**
 * "radius" while R is held down and "angle" while A is: all that a drag then changes.
 * @type {string | null}
 */
let lock = null;
let wheelTimer = 0;
let rawAt = 0;

/**
 * Selects a root that was pressed at the pixel `from`, and returns the function that drags it.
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
    move(held, constrain(target, held, { snap: doc.snap && !event.altKey, move: lock ?? doc.move }));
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
  if (!isOnRoot) {
    const other = grabbers.map((grab) => grab(pixel)).find(Boolean);
    if (other) return other;
  }
  if (!root) return null;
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
 * Moves the view for one pointer's move on the background. With a second pointer down, it zooms too.
 * @param {number} id
 * @param {Point} from
 * @param {Point} to
 */
function panOrPinch(id, from, to) {
  if (!panned && distance(from, to) < 2 * CLICK_PX) return;
  panned = true;
  touches.set(id, to);
  const otherFinger = [...touches].find(([other]) => other !== id)?.[1];
  if (!otherFinger) return moveView(1, from, to);
  /** @type {(pixel: Point) => Point} */
  const middle = ([x, y]) => [(x + otherFinger[0]) / 2, (y + otherFinger[1]) / 2];
  const spread = distance(to, otherFinger) / Math.max(1, distance(from, otherFinger));
  moveView(spread, middle(from), middle(to));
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
  let pixels = event.deltaY;
  if (event.deltaMode) pixels *= LINE_PX;
  else if (event.ctrlKey) pixels *= PINCH_GAIN;
  moveView(Math.exp(-pixels / ZOOM_PX), pixelOf(event));
}

svg.addEventListener("pointerdown", onDown);
svg.addEventListener("pointermove", onMove);
// A pointermove comes just before the screen is drawn, too late for its answer to be shown in that refresh.
// This event comes as the pointer moves. Some browsers lack it, and so does a page on plain HTTP.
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
