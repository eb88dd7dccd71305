// Find the "held" roots, those that are being dragged, by watching the document. With their indices the
// server can work out the rest of the filter once, and then only their factor for each frame.

import { DEFAULTS } from "./generated.mjs";
import { doc, KEYS, moving, watch } from "./state.mjs";

// As in components/model/drag.py.
const MOST_HELD = 4;
/** @type {readonly RootKind[]} */
const KINDS = ["zeros", "poles"];
/** Every key but the two lists of roots. */
const SETTINGS = KEYS.filter((key) => !Array.isArray(DEFAULTS[key]) || key === "gain");

/** @typedef {Record<RootKind, number[]>} Held */
/** @type {Held | null} The indices of the held roots. It is a new object whenever they change. */
export let held = null;

/**
 * Returns the indices at which two lists of roots differ, or null if their lengths differ.
 * @param {Point[]} before
 * @param {Point[]} after
 */
function movedIndices(before, after) {
  if (before.length !== after.length) return null;
  if (before === after) return [];
  const moved = [];
  for (let index = 0; index < after.length; index++)
    if (before[index][0] !== after[index][0] || before[index][1] !== after[index][1]) moved.push(index);
  return moved;
}

/**
 * Returns the roots that are held after a change, or null if the change is not a drag of a few roots.
 * @param {Doc} previous
 */
function nextHeld(previous) {
  const [zeros, poles] = KINDS.map((kind) => movedIndices(previous[kind], doc[kind]));
  if (!moving() || doc.formula || !zeros || !poles) return null;
  const moved = { zeros, poles };
  if (KINDS.every((kind) => moved[kind].every((index) => held?.[kind].includes(index)))) return held;
  return KINDS.every((kind) => moved[kind].length <= MOST_HELD) ? moved : null;
}

watch((previous) => {
  held = nextHeld(previous);
});

/**
 * Returns a "move", which is only the places of the held roots. If anything else has changed, it returns
 * null: a full request is then needed.
 * @param {Doc} since the document of the last full request
 * @param {Held} heldThen the roots that were held in that request
 */
export function moveSince(since, heldThen) {
  if (held !== heldThen || SETTINGS.some((key) => doc[key] !== since[key])) return null;
  return KINDS.flatMap((kind) => heldThen[kind].map((index) => doc[kind][index]));
}
