// Convert between points of the plane and pixels, and zoom and pan. Both axes share a scale, so the circle
// stays round. A "point" is [re, im], and a "pixel" is [x, y] from the plane's top left corner.

import { one } from "../core/dom.mjs";
import { BOUNDS } from "../core/generated.mjs";
import { clamp } from "../core/math.mjs";
import { change, doc } from "../core/state.mjs";
import { scale } from "../core/theme.mjs";

// How far from the centre the plane reaches at zoom 1, and how far the roots may reach once they are fitted.
const REACH = 1.36;
const FITTED_REACH = 1.25;
// The room beside the circle for its labels, which are wider in Hz or cycles than in π.
const LABEL_ROOM_PX = 44;
const WIDE_LABEL_ROOM_PX = 54;
// Labels or not, the circle spans at least this share of the plane's shorter side at zoom 1.
const LEAST_SHARE = 0.66;

export const svg = /** @type {SVGSVGElement} */ (one("#plane"));
export const size = { width: 0, height: 0 };

/** @type {DOMRect | null} Where the plane was in the window when that was last measured. */
let corner = null;

/** Returns the number of pixels to one unit of the plane, which is the circle's radius on screen. */
export function pixelsPerUnit() {
  const half = Math.min(size.width, size.height) / 2;
  const labelRoom = (doc.unit === "pi" ? LABEL_ROOM_PX : WIDE_LABEL_ROOM_PX) * scale;
  const radius = Math.min(half / REACH, size.width / 2 - labelRoom);
  return doc.zoom * Math.max(LEAST_SHARE * half, radius);
}

/**
 * @param {Point} point
 * @returns {Point}
 */
export const toScreen = ([re, im]) => [
  size.width / 2 + (re - doc.pan_x) * pixelsPerUnit(),
  size.height / 2 - (im - doc.pan_y) * pixelsPerUnit(),
];

/**
 * @param {Point} pixel
 * @returns {Point}
 */
export const toPlane = ([x, y]) => [
  doc.pan_x + (x - size.width / 2) / pixelsPerUnit(),
  doc.pan_y - (y - size.height / 2) / pixelsPerUnit(),
];

/**
 * @param {MouseEvent} event
 * @returns {Point}
 */
export function pixelOf(event) {
  // Asking where the plane is forces a layout, which a drag cannot afford on every move.
  if (!["pointermove", "pointerrawupdate"].includes(event.type) || !corner)
    corner = svg.getBoundingClientRect();
  return [event.clientX - corner.left, event.clientY - corner.top];
}

/** @param {Point} pixel */
export const inView = ([x, y]) => x >= 0 && y >= 0 && x <= size.width && y <= size.height;

/**
 * Zooms by `factor`, and brings what was under the pixel `from` to the pixel `to`.
 * @param {number} factor
 * @param {Point} [from]
 * @param {Point} [to]
 */
export function moveView(factor, from = [size.width / 2, size.height / 2], to = from) {
  const [re, im] = toPlane(from);
  const zoom = clamp(doc.zoom * factor, BOUNDS.zoom.min, BOUNDS.zoom.max);
  const pixels = (pixelsPerUnit() * zoom) / doc.zoom;
  change({
    zoom,
    pan_x: clamp(re - (to[0] - size.width / 2) / pixels, BOUNDS.pan_x.min, BOUNDS.pan_x.max),
    pan_y: clamp(im + (to[1] - size.height / 2) / pixels, BOUNDS.pan_y.min, BOUNDS.pan_y.max),
  });
}

/** Centres the plane, at zoom 1 or as far out as is needed to show every root. */
export function fitView() {
  const reach = Math.max(FITTED_REACH, ...[...doc.poles, ...doc.zeros].flat().map(Math.abs));
  change({ zoom: Math.max(BOUNDS.zoom.min, FITTED_REACH / reach), pan_x: 0, pan_y: 0 });
}
