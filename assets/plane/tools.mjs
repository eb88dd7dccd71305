// The plane's buttons and their keys: add and delete roots, mirror, and zoom. A click on Add "arms" the
// plane, so that the next click on it places the root.

import { act } from "../core/actions.mjs";
import { commands, shortcuts } from "../core/bindings.mjs";
import { one, setAttributes } from "../core/dom.mjs";
import { distance } from "../core/math.mjs";
import { speak, tell } from "../core/messages.mjs";
import { mayTouch } from "../core/stage.mjs";
import { change, doc, inGesture, selectedRoot, stepChanged, watch } from "../core/state.mjs";
import { constrain } from "./constraints.mjs";
import { focusSelected } from "./handles.mjs";
import { add, describe, fromPolar, KINDS, remove, singular } from "./roots.mjs";
import { fitView, moveView, svg, toPlane } from "./viewport.mjs";

const ZOOM_STEP = 1.5;
// A root that is added with the keyboard goes to this radius, at one of these angles in degrees.
const FREE_RADIUS = 0.6;
const FREE_ANGLES = [90, 60, 120, 30, 150, 75, 105, 45, 135];
// A place that is further than this from every root counts as no better for it.
const AMPLE_ROOM = 9;

/** @type {RootKind | null} What the next click on the plane adds. */
export let armed = null;

/** @param {RootKind | null} kind */
export function arm(kind) {
  armed = kind;
  svg.classList.toggle("armed", Boolean(kind));
  for (const each of KINDS)
    setAttributes(one(`[data-command="add-${singular(each)}"]`), { "aria-pressed": each === kind });
}

/**
 * @param {RootKind} kind
 * @param {Point} pixel
 * @param {boolean} snap
 */
export function addAt(kind, pixel, snap) {
  add(kind, constrain(toPlane(pixel), null, { snap, move: "free" }));
  arm(null);
}

watch((previous) => {
  if (stepChanged(previous)) arm(null);
});

/** Returns the place for a new root that has the most room around it. */
function freePlace() {
  const roots = [...doc.poles, ...doc.zeros];
  const room = (/** @type {Point} */ place) =>
    Math.min(AMPLE_ROOM, ...roots.map((root) => distance(root, place)));
  const places = FREE_ANGLES.map((degrees) => fromPolar(FREE_RADIUS, degrees));
  return places.reduce((best, place) => (room(place) > room(best) ? place : best));
}

for (const kind of KINDS) {
  commands[`add-${singular(kind)}`] = (_, event) => {
    if (inGesture() || !mayTouch("add")) return;
    // A click made with the keyboard has no count, and no pointer to place the root with.
    if (event instanceof MouseEvent && event.detail > 0) {
      arm(armed === kind ? null : kind);
      if (armed) tell(`Now choose a place on the plane for the ${singular(kind)}.`);
      return;
    }
    add(kind, freePlace());
    focusSelected();
  };
}

commands.delete = () => {
  const root = selectedRoot();
  if (!root || inGesture() || !mayTouch("add")) return;
  speak(`Deleted the ${describe(root)}`);
  remove(root);
  focusSelected();
};
commands.mirror = () => (doc.mirror ? change({ mirror: false }) : act("mirror_on"));
commands["zoom-in"] = () => moveView(ZOOM_STEP);
commands["zoom-out"] = () => moveView(1 / ZOOM_STEP);
commands["zoom-fit"] = fitView;
Object.assign(shortcuts, {
  z: "add-zero",
  p: "add-pole",
  delete: "delete",
  backspace: "delete",
  "+": "zoom-in",
  "=": "zoom-in",
  "-": "zoom-out",
  0: "zoom-fit",
});
