// Move, add and remove roots in the document's two lists. The pointer, the keys and typed positions all come
// here.
//
// Two settings tie roots together. With Mirror on, a complex root moves with its conjugate, its "partner".
// With the linear-phase lock on (`doc.reciprocal`), a zero moves with its "reciprocal", its image in the unit
// circle.

import { MAX_ROOTS } from "../core/generated.mjs";
import { complain } from "../core/messages.mjs";
import { change, doc } from "../core/state.mjs";

/** @typedef {{kind: RootKind, index: number}} Root */
/** @typedef {Root & {at: Point, count: number}} Stack The roots of one kind in one place. */
/**
 * A root as it was when it was picked up, with the indices of those that move with it. −1 is none.
 * @typedef {object} Grip
 * @property {RootKind} kind
 * @property {number} index
 * @property {Point} start its place then
 * @property {Point[]} list all the roots of its kind then
 * @property {number} partner its conjugate
 * @property {number} spare a second real root in the same place, which becomes its conjugate off the axis
 * @property {number[] | null} reciprocals its own, and then its partner's or spare's; null without the lock
 */

/** @type {readonly RootKind[]} */
export const KINDS = ["zeros", "poles"];
// Two zeros are reciprocals if they are so to this relative error.
const RECIPROCAL_TOLERANCE = 1e-6;
// Under the lock a zero stays this far from the origin, or its reciprocal would go to infinity.
const LEAST_LOCKED_RADIUS = 0.02;
// A radius this close to 1 is on the circle.
const ON_CIRCLE = 1e-9;
export const STAYS_REAL =
  "A single real root stays on the axis. Stack a second on it and lift the two, or turn Mirror off.";

/** @param {RootKind} kind */
export const singular = (kind) => (kind === "poles" ? "pole" : "zero");
/** @param {Root} root */
export const nameOf = ({ kind, index }) => singular(kind) + index;
/** @param {Root} root */
export const placeOf = ({ kind, index }) => doc[kind][index];

/**
 * A cache. Writing numbers out is slow, and a drag leaves most points as they were.
 * @type {WeakMap<Point, string>}
 */
const keys = new WeakMap();

/**
 * Returns a place as text, by which equal places can be found.
 * @param {Point} at
 */
function keyOf(at) {
  const key = keys.get(at) ?? at.join();
  keys.set(at, key);
  return key;
}

/**
 * Returns a stack for each distinct place. Its index is that of the selected root if it holds that, or else
 * its first.
 * @returns {Stack[]}
 */
export function stacks() {
  const found = new Map();
  for (const kind of KINDS) {
    doc[kind].forEach((at, index) => {
      const key = kind + keyOf(at);
      const stack = found.get(key) ?? { kind, index, at, count: 0 };
      if (nameOf({ kind, index }) === doc.selected) stack.index = index;
      stack.count++;
      found.set(key, stack);
    });
  }
  return [...found.values()];
}

/**
 * Returns the index of another root at the conjugate's place, or −1. Of several it takes the nearest in the
 * list, so that stacked pairs do not swap partners.
 * @param {Point[]} list
 * @param {number} index
 */
function conjugateOf(list, index) {
  const [re, im] = list[index];
  let nearest = -1;
  list.forEach(([x, y], other) => {
    if (other === index || x !== re || y !== -im) return;
    if (nearest < 0 || Math.abs(other - index) < Math.abs(nearest - index)) nearest = other;
  });
  return nearest;
}

/**
 * Picks up a root: notes where it is, and finds the roots that move with it.
 * @param {Root} root
 * @returns {Grip}
 */
export function grip({ kind, index }) {
  const list = doc[kind];
  const [re, im] = list[index];
  const conjugate = doc.mirror ? conjugateOf(list, index) : -1;
  const pair = conjugate < 0 ? [index] : [index, conjugate];
  return {
    kind,
    index,
    start: [re, im],
    list,
    partner: im ? conjugate : -1,
    spare: im ? -1 : conjugate,
    reciprocals: isLocked(kind) ? reciprocalsOf(list, pair) : null,
  };
}

/** @param {RootKind} kind */
const isLocked = (kind) => doc.reciprocal && kind === "zeros";

/**
 * Returns a point's image in the unit circle: the same angle, at the reciprocal of the radius.
 * @type {(point: Point) => Point}
 */
const reflect = ([re, im]) => [re / (re * re + im * im), im / (re * re + im * im)];

/**
 * Returns the index of a separate reciprocal for each of these roots that has one.
 * @param {Point[]} list
 * @param {number[]} indices
 */
function reciprocalsOf(list, indices) {
  const taken = [...indices];
  for (const [re, im] of indices.map((index) => reflect(list[index]))) {
    const near = RECIPROCAL_TOLERANCE * Math.hypot(re, im);
    const found = list.findIndex(
      ([x, y], other) => !taken.includes(other) && Math.hypot(x - re, y - im) < near,
    );
    if (found >= 0) taken.push(found);
  }
  return taken.slice(indices.length);
}

/**
 * Returns the nearest place that the lock allows. A zero keeps clear of the origin, and one that is `alone`,
 * with no reciprocal but itself, stays on the circle.
 * @param {Point} point
 * @param {boolean} alone
 * @returns {Point}
 */
function placeUnderLock([re, im], alone) {
  const radius = Math.hypot(re, im);
  const wanted = alone ? 1 : Math.max(radius, LEAST_LOCKED_RADIUS);
  return radius ? [(re * wanted) / radius, (im * wanted) / radius] : [wanted, 0];
}

/**
 * Returns whether a root has to stay real, because Mirror is on and no other root can be its conjugate.
 * @param {Grip} held
 */
export const boundToAxis = (held) => !doc.formula && doc.mirror && held.partner < 0 && held.spare < 0;

/**
 * Moves a root, and those that are tied to it. It never changes the number of roots.
 * @param {Grip} held
 * @param {Point} to
 */
export function move(held, to) {
  // Under a formula, the server finds the letters that bring the root nearest to that place.
  if (doc.formula) return change({ pull: to });
  /** @type {Point} */
  const free = [to[0], boundToAxis(held) ? 0 : to[1]];
  const [re, im] = held.reciprocals ? placeUnderLock(free, !held.reciprocals.length) : free;
  const list = [...held.list];
  list[held.index] = [re, im];
  // Off the axis, a spare becomes the partner. A grip never has both.
  const partner = im ? Math.max(held.partner, held.spare) : held.partner;
  // Unlike -im, 0 - im is never −0.
  if (partner >= 0) list[partner] = [re, 0 - im];
  if (held.reciprocals) {
    const [own, partners] = held.reciprocals;
    if (own !== undefined) list[own] = reflect(list[held.index]);
    if (partners !== undefined && partner >= 0) list[partners] = reflect(list[partner]);
  }
  change({ [held.kind]: list });
}

/**
 * Adds a root, with its conjugate and reciprocals if the settings call for them, and selects it.
 * @param {RootKind} kind
 * @param {Point} at
 */
export function add(kind, at) {
  const [re, im] = isLocked(kind) ? placeUnderLock(at, false) : at;
  /** @type {Point[]} */
  const list = [...doc[kind], [re, im]];
  if (doc.mirror && im) list.push([re, -im]);
  if (isLocked(kind) && Math.abs(Math.hypot(re, im) - 1) > RECIPROCAL_TOLERANCE)
    list.push(...list.slice(doc[kind].length).map(reflect));
  if (list.length > MAX_ROOTS) complain(`The limit is ${MAX_ROOTS} ${kind}.`);
  else change({ [kind]: list, selected: nameOf({ kind, index: doc[kind].length }) });
}

/**
 * Removes a root, with its partner and their reciprocals. A spare stays.
 * @param {Root} root
 */
export function remove(root) {
  const { kind, index, partner, reciprocals } = grip(root);
  const gone = [index, partner, ...(reciprocals ?? []).slice(0, partner < 0 ? 1 : 2)];
  change({ [kind]: doc[kind].filter((_, other) => !gone.includes(other)), selected: "" });
}

/**
 * Returns a point's polar form. Adding 0 turns −0 into 0, so that a negative real root is at 180° and not
 * −180°.
 * @param {Point} point
 * @returns {Point} radius, and angle in degrees
 */
export const toPolar = ([re, im]) => [Math.hypot(re, im), (Math.atan2(im + 0, re) * 180) / Math.PI];

/**
 * Returns the point at a radius and an angle. It is exact on the axes, where sin 180° must be 0 and not
 * 1e-16.
 * @param {number} radius
 * @param {number} degrees
 * @returns {Point}
 */
export function fromPolar(radius, degrees) {
  const angle = (degrees * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  // Adding 0 turns −0 into 0.
  if (degrees % 90 === 0) return [radius * Math.round(cos) + 0, radius * Math.round(sin) + 0];
  return [radius * cos + 0, radius * sin + 0];
}

/**
 * Returns enough decimals that a root near the circle does not read as on it, and at least three.
 * @param {number} radius
 */
export function decimals(radius) {
  const gap = Math.abs(radius - 1);
  return gap < ON_CIRCLE ? 3 : Math.max(3, Math.ceil(-Math.log10(gap)));
}

/**
 * Returns what a screen reader says of a root, such as "pole at radius 0.900, angle 45.0 degrees".
 * @param {Root} root
 * @param {number} [count]
 */
export function describe(root, count = 1) {
  const [radius, degrees] = toPolar(placeOf(root));
  const name = count > 1 ? `${count} ${root.kind}` : singular(root.kind);
  return `${name} at radius ${radius.toFixed(decimals(radius))}, angle ${degrees.toFixed(1)} degrees`;
}
