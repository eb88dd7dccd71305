// Which roots are in hand, found by watching the document. The server then works out only their factor.
import { DEFAULTS } from "./generated.mjs";
import { doc, KEYS, moving, watch } from "./state.mjs";

// As in components/model/drag.py.
const MOST_HELD = 4;
/** @type {readonly RootKind[]} */
const KINDS = ["zeros", "poles"];
const SETTINGS = KEYS.filter((key) => !Array.isArray(DEFAULTS[key]) || key === "gain");

/** @typedef {Record<RootKind, number[]>} Held */
/** @type {Held | null} Indices. It is another object whenever they change. */
export let held = null;

/**
 * The indices at which two lists of roots differ, or null if one has more roots.
 * @param {Point[]} before
 * @param {Point[]} after
 */
function movedIn(before, after) {
  if (before.length !== after.length) return null;
  const moved = [];
  if (before === after) return [];
  for (let index = 0; index < after.length; index++)
    if (before[index][0] !== after[index][0] || before[index][1] !== after[index][1]) moved.push(index);
  return moved;
}

/** @param {Doc} previous */
function nextHeld(previous) {
  const [zeros, poles] = KINDS.map((kind) => movedIn(previous[kind], doc[kind]));
  if (!moving() || doc.formula || !zeros || !poles) return null;
  const moved = { zeros, poles };
  if (KINDS.every((kind) => moved[kind].every((index) => held?.[kind].includes(index)))) return held;
  return KINDS.every((kind) => moved[kind].length <= MOST_HELD) ? moved : null;
}

watch((previous) => {
  held = nextHeld(previous);
});

/**
 * The places of the roots in hand, if nothing else has changed since that document.
 * @param {Doc} since
 * @param {Held} heldThen
 */
export function moveSince(since, heldThen) {
  if (held !== heldThen || SETTINGS.some((key) => doc[key] !== since[key])) return null;
  return KINDS.flatMap((kind) => heldThen[kind].map((index) => doc[kind][index]));
}
