// The one transform between the plane and its pixels. Both axes share a scale, so the circle stays round.
import { one } from "../core/dom.mjs";
import { BOUNDS } from "../core/generated.mjs";
import { change, doc } from "../core/state.mjs";
import { scale } from "../core/theme.mjs";

// How far from the centre the plane reaches at zoom 1, and the least room left for the circle's labels.
const REACH = 1.36;
const [LABEL_ROOM_PX, WIDE_LABEL_ROOM_PX] = [44, 54];

export const svg = /** @type {SVGSVGElement} */ (one("#plane"));
export const size = { width: 0, height: 0 };

/** @type {DOMRect | null} */
let corner = null;

/** Pixels to a unit of the plane. */
export function unit() {
  const half = Math.min(size.width, size.height) / 2;
  return (
    doc.zoom *
    Math.max(
      0.66 * half,
      Math.min(
        half / REACH,
        size.width / 2 - (doc.unit === "pi" ? LABEL_ROOM_PX : WIDE_LABEL_ROOM_PX) * scale,
      ),
    )
  );
}

/**
 * @param {Point} point
 * @returns {Point}
 */
export const toScreen = ([re, im]) => [
  size.width / 2 + (re - doc.pan_x) * unit(),
  size.height / 2 - (im - doc.pan_y) * unit(),
];

/**
 * @param {Point} pixel
 * @returns {Point}
 */
export const toPlane = ([x, y]) => [
  doc.pan_x + (x - size.width / 2) / unit(),
  doc.pan_y - (y - size.height / 2) / unit(),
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

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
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
  const pixels = (unit() * zoom) / doc.zoom;
  change({
    zoom,
    pan_x: clamp(re - (to[0] - size.width / 2) / pixels, BOUNDS.pan_x.min, BOUNDS.pan_x.max),
    pan_y: clamp(im + (to[1] - size.height / 2) / pixels, BOUNDS.pan_y.min, BOUNDS.pan_y.max),
  });
}

export function fitView() {
  const reach = Math.max(1.25, ...[...doc.poles, ...doc.zeros].flat().map(Math.abs));
  change({ zoom: Math.max(BOUNDS.zoom.min, 1.25 / reach), pan_x: 0, pan_y: 0 });
}
