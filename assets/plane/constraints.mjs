// Where a root may go: along its radius or its angle only, and onto whatever it comes close to.
import { mayTouch } from "../core/stage.mjs";
import { doc } from "../core/state.mjs";
import { boundToAxis, fromPolar, KINDS, toPolar } from "./roots.mjs";
import { distance, unit } from "./viewport.mjs";

const SNAP_PX = 5;
// Stacking is a deliberate act, and so is given a wider catch than the lines.
const STACK_PX = 8;
const LEAST_RADIUS = 0.001;

/**
 * @param {Point} point
 * @param {import("./roots.mjs").Grip | null} held
 * @returns {Point | undefined} the origin or another root, if one is close
 */
function nearbyPlace(point, held) {
  /** @type {Point[]} */
  const places = [[0, 0]];
  for (const kind of KINDS) {
    const own = held?.kind === kind;
    const others = own
      ? held.list.filter(
          (_, index) => index !== held.index && index !== held.partner && !held.reciprocals?.includes(index),
        )
      : doc[kind];
    places.push(...others.filter(([, im]) => !im || !held || !boundToAxis(held)));
  }
  const nearest = places.reduce((best, place) =>
    distance(place, point) < distance(best, point) ? place : best,
  );
  return distance(nearest, point) * unit() <= STACK_PX ? nearest : undefined;
}

/**
 * Rounds to a tenth of a pixel or finer, which keeps links short.
 * @param {number} value
 */
export const tidy = (value) => Number(value.toFixed(Math.max(4, Math.ceil(Math.log10(unit())) + 1)));

/**
 * @param {Point} point where the pointer or a key would put the root
 * @param {import("./roots.mjs").Grip | null} held
 * @param {{snap: boolean, move: string}} options
 * @returns {Point}
 */
export function constrained(point, held, { snap, move }) {
  const reach = snap ? SNAP_PX / unit() : 0;
  // A step may need a pole close to the circle, or to a zero, and not on it.
  const lands = snap && (held?.kind !== "poles" || mayTouch("snap"));
  const snapRadius = (/** @type {number} */ radius) => (lands && Math.abs(radius - 1) <= reach ? 1 : radius);
  if (held && move !== "free") {
    const [radius, degrees] = toPolar(held.start);
    if (move === "radius") {
      const [cos, sin] = fromPolar(1, degrees);
      // At the origin itself a pair would lose its angle, and become two real roots.
      return fromPolar(
        snapRadius(Math.max(sin ? LEAST_RADIUS : 0, point[0] * cos + point[1] * sin)),
        degrees,
      );
    }
    const angle = toPolar(point)[1];
    const axis = boundToAxis(held) ? 180 * Math.round(angle / 180) : 90 * Math.round(angle / 90);
    const close = (Math.abs(angle - axis) * Math.PI * radius) / 180 <= reach;
    return fromPolar(radius, close || boundToAxis(held) ? axis : angle);
  }
  // A stack of real roots parts along the axis even with snapping off, or it never could be parted.
  const axisReach = !held || (held.spare >= 0 && !doc.formula) ? STACK_PX / unit() : reach;
  const real = (held && boundToAxis(held)) || ((doc.mirror || snap) && Math.abs(point[1]) <= axisReach);
  /** @type {Point} */
  const free = [Math.abs(point[0]) <= reach ? 0 : tidy(point[0]), real ? 0 : tidy(point[1])];
  const radius = Math.hypot(...free);
  // Under a formula the other roots move too, so they are nothing to land on.
  const place = lands && !doc.formula ? nearbyPlace(free, held) : undefined;
  return place ?? (snapRadius(radius) === radius ? free : [free[0] / radius, free[1] / radius]);
}
