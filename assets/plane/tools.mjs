// Adding and deleting roots, mirroring, and the zoom buttons.
import { act } from "../core/actions.mjs";
import { commands, shortcuts } from "../core/bindings.mjs";
import { one, setAttributes } from "../core/dom.mjs";
import { speak, tell } from "../core/messages.mjs";
import { mayTouch } from "../core/stage.mjs";
import { anotherStep, change, doc, inGesture, watch } from "../core/state.mjs";
import { constrained } from "./constraints.mjs";
import { focusSelected } from "./handles.mjs";
import { add, describe, fromPolar, KINDS, remove, selectedRoot, singular } from "./roots.mjs";
import { distance, fitView, moveView, svg, toPlane } from "./viewport.mjs";

const ZOOM_STEP = 1.5;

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
  add(kind, constrained(toPlane(pixel), null, { snap, move: "free" }));
  arm(null);
}

watch((previous) => anotherStep(previous) && arm(null));

/** The place on a middling ring that is furthest from every root. */
function freePlace() {
  const roots = [...doc.poles, ...doc.zeros];
  const room = (/** @type {Point} */ place) => Math.min(9, ...roots.map((root) => distance(root, place)));
  return [90, 60, 120, 30, 150, 75, 105, 45, 135]
    .map((degrees) => fromPolar(0.6, degrees))
    .reduce((best, place) => (room(place) > room(best) ? place : best));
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
  shortcuts[kind[0]] = `add-${singular(kind)}`;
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
  delete: "delete",
  backspace: "delete",
  "+": "zoom-in",
  "=": "zoom-in",
  "-": "zoom-out",
  0: "zoom-fit",
});
