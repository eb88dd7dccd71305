// Decide where a root goes when it is dragged or added. It may be confined to its radius or its angle, and it
// snaps to the axes, the circle, the origin and other roots. Roots in one place form a "stack".

import { distance } from "../core/math.mjs";
import { mayTouch } from "../core/stage.mjs";
import { doc } from "../core/state.mjs";
import { boundToAxis, fromPolar, KINDS, toPolar } from "./roots.mjs";
import { pixelsPerUnit } from "./viewport.mjs";

/** @typedef {import("./roots.mjs").Grip} Grip */
/**
 * `reach` is the distance in the plane from which a root snaps to a line, and is 0 if snapping is off.
 * `mayLand` says whether it also snaps onto the circle and onto other roots.
 * @typedef {{on: boolean, reach: number, mayLand: boolean}} Snapping
 */

const SNAP_PX = 5;
// Stacking is a deliberate act, and so is given a wider catch than the lines.
const STACK_PX = 8;
// At the origin itself a pair would lose its angle, and become two real roots.
const LEAST_RADIUS = 0.001;

/**
 * Returns the roots of the held kind that do not move with the held root.
 * @param {Grip} held
 */
const rootsLeftBehind = (held) =>
  held.list.filter(
    (_, index) => index !== held.index && index !== held.partner && !held.reciprocals?.includes(index),
  );

/**
 * Returns the origin or the place of another root, if one is close enough to stack on.
 * @param {Point} point
 * @param {Grip | null} held
 * @returns {Point | undefined}
 */
function nearbyPlace(point, held) {
  const staysReal = held && boundToAxis(held);
  /** @type {Point[]} */
  const places = [[0, 0]];
  for (const kind of KINDS) {
    const others = held?.kind === kind ? rootsLeftBehind(held) : doc[kind];
    places.push(...others.filter(([, im]) => !im || !staysReal));
  }
  const nearest = places.reduce((best, place) =>
    distance(place, point) < distance(best, point) ? place : best,
  );
  return distance(nearest, point) * pixelsPerUnit() <= STACK_PX ? nearest : undefined;
}

/**
 * Rounds a coordinate to a tenth of a pixel or finer, which keeps links short.
 * @param {number} value
 */
const roundCoordinate = (value) =>
  Number(value.toFixed(Math.max(4, Math.ceil(Math.log10(pixelsPerUnit())) + 1)));

/** @type {(radius: number, snapping: Snapping) => number} */
const snapRadius = (radius, { mayLand, reach }) => (mayLand && Math.abs(radius - 1) <= reach ? 1 : radius);

/**
 * Returns the place nearest to `point` at the angle that the root had when it was picked up.
 * @param {Point} point
 * @param {Grip} held
 * @param {Snapping} snapping
 */
function alongRadius(point, held, snapping) {
  const [, degrees] = toPolar(held.start);
  const [cos, sin] = fromPolar(1, degrees);
  const radius = Math.max(sin ? LEAST_RADIUS : 0, point[0] * cos + point[1] * sin);
  return fromPolar(snapRadius(radius, snapping), degrees);
}

/**
 * Returns the place nearest to `point` at the radius that the root had when it was picked up.
 * @param {Point} point
 * @param {Grip} held
 * @param {Snapping} snapping
 */
function alongArc(point, held, { reach }) {
  const [radius] = toPolar(held.start);
  const [, degrees] = toPolar(point);
  if (boundToAxis(held)) return fromPolar(radius, 180 * Math.round(degrees / 180));
  const axis = 90 * Math.round(degrees / 90);
  const arcToAxis = (Math.abs(degrees - axis) * Math.PI * radius) / 180;
  return fromPolar(radius, arcToAxis <= reach ? axis : degrees);
}

/**
 * Returns whether a root at `point` is put on the real axis.
 * @param {Point} point
 * @param {Grip | null} held
 * @param {Snapping} snapping
 */
function landsOnRealAxis([, im], held, { on, reach }) {
  if (held && boundToAxis(held)) return true;
  if (!doc.mirror && !on) return false;
  // A new root, or one from a stack of real roots, keeps to the axis even with snapping off. Otherwise the
  // slightest slip would make a pair, and the stack could never be separated.
  const isSticky = !held || (held.spare >= 0 && !doc.formula);
  return Math.abs(im) <= (isSticky ? STACK_PX / pixelsPerUnit() : reach);
}

/**
 * Returns `point`, rounded, or whatever it snaps to.
 * @param {Point} point
 * @param {Grip | null} held
 * @param {Snapping} snapping
 * @returns {Point}
 */
function anywhere(point, held, snapping) {
  const re = Math.abs(point[0]) <= snapping.reach ? 0 : roundCoordinate(point[0]);
  const im = landsOnRealAxis(point, held, snapping) ? 0 : roundCoordinate(point[1]);
  // Under a formula the other roots move too, so they are nothing to land on.
  if (snapping.mayLand && !doc.formula) {
    const place = nearbyPlace([re, im], held);
    if (place) return place;
  }
  const radius = Math.hypot(re, im);
  return snapRadius(radius, snapping) === radius ? [re, im] : [re / radius, im / radius];
}

/**
 * Returns where a root goes when the pointer or a key would put it at `point`.
 * @param {Point} point
 * @param {Grip | null} held null for a root that is being added
 * @param {{snap: boolean, move: string}} options `move` is what may change: "radius", "angle" or "free"
 * @returns {Point}
 */
export function constrain(point, held, { snap, move }) {
  const snapping = {
    on: snap,
    reach: snap ? SNAP_PX / pixelsPerUnit() : 0,
    // A lesson's step may need a pole close to the circle, or to a zero, and not on it.
    mayLand: snap && (held?.kind !== "poles" || mayTouch("snap")),
  };
  if (!held || move === "free") return anywhere(point, held, snapping);
  return move === "radius" ? alongRadius(point, held, snapping) : alongArc(point, held, snapping);
}
