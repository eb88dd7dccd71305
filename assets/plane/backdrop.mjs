// Draw what lies under the roots: the region of convergence, the axes, the labelled unit circle, and the
// roots at the origin. Bare numbers here are offsets in pixels. `scale` makes some grow with the font.

import { makeSvg, setAttributes, setText } from "../core/dom.mjs";
import { clamp } from "../core/math.mjs";
import { scale } from "../core/theme.mjs";
import { glyph } from "./glyphs.mjs";
import { pixelsPerUnit, size, toPlane, toScreen } from "./viewport.mjs";

// Past this radius in pixels, browsers draw arcs slowly or wrongly.
const HUGE_PX = 1e5;
// The width of one letter of a label, roughly.
const LETTER_PX = 6.5;
const LEAST_TICK_GAP_PX = 60;
// A tick this close to the edge has no room for its number.
const NUMBER_MARGIN_PX = 18;
// A circle with a smaller radius has no room for its labels.
const LEAST_LABELLED_PX = 50;

const region = makeSvg("path", { class: "region" });
const regionEdge = makeSvg("path", { class: "region-edge" });
const axes = makeSvg("path", { class: "axes" });
const circle = makeSvg("path", { class: "circle" });
const labels = Array.from({ length: 8 }, () => makeSvg("text", { class: "frequency" }));
const realName = makeSvg("text", { class: "axis-name" }, "Re");
const imaginaryName = makeSvg("text", { class: "axis-name" }, "Im");
const ticks = makeSvg("g");
const caption = makeSvg("text", { class: "caption" });
const origin = makeSvg("path", { class: "origin" });
const originCount = makeSvg("text", { class: "origin-count" });

export const backdrop = makeSvg(
  "g",
  { "aria-hidden": true },
  region,
  regionEdge,
  axes,
  circle,
  ticks,
  realName,
  imaginaryName,
  ...labels,
  caption,
  origin,
  originCount,
);

/**
 * Returns the path data of a circle around the origin.
 * @param {number} radius
 */
function circlePath(radius) {
  const [x, y] = toScreen([0, 0]);
  const r = radius * pixelsPerUnit();
  if (r < HUGE_PX) return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0Z`;
  return tangentBoxPath([x, y], r);
}

/**
 * Returns path data to stand for a huge circle. Seen so close, the circle is its tangent, so this is a large
 * box that has the tangent for one side.
 * @param {Point} centre the circle's, in pixels
 * @param {number} r its radius, in pixels
 */
function tangentBoxPath([x, y], r) {
  const [dx, dy] = [size.width / 2 - x, size.height / 2 - y];
  const away = Math.hypot(dx, dy) || 1;
  // The unit vector from the circle's centre towards the middle of the view, and how far the tangent lies
  // from the middle of the view in that direction.
  const [ux, uy] = dx || dy ? [dx / away, dy / away] : [1, 0];
  const tangent = clamp(r - away, -HUGE_PX / 2, HUGE_PX / 2);
  /** @type {(along: number, aside: number) => string} */
  const corner = (along, aside) =>
    `${size.width / 2 + along * ux - aside * uy} ${size.height / 2 + along * uy + aside * ux}`;
  const corners = [
    corner(tangent, HUGE_PX),
    corner(tangent, -HUGE_PX),
    corner(-HUGE_PX, -HUGE_PX),
    corner(-HUGE_PX, HUGE_PX),
  ];
  return `M${corners.join("L")}Z`;
}

/**
 * Returns the multiples of `step` that cover a range, without 0.
 * @param {number} from
 * @param {number} to
 * @param {number} step
 */
function tickValues(from, to, step) {
  const first = Math.floor(from / step);
  const length = Math.ceil((to - from) / step) + 1;
  // Rounding turns 0.30000000000000004 into 0.3.
  return Array.from({ length }, (_, k) => Number(((first + k) * step).toPrecision(12))).filter(Boolean);
}

/**
 * Returns the number under a tick of the real axis.
 * @param {number} re
 * @param {Point} pixel the tick's
 */
function tickNumber(re, [x, y]) {
  // The numbers 1 and −1 step outwards, or the circle would run through them.
  let aside = 0;
  if (re === 1) aside = 7 * scale;
  if (re === -1) aside = -11 * scale;
  const place = { x: x + aside, y: y + 15 * scale, "text-anchor": "middle" };
  return makeSvg("text", place, String(re).replace("-", "−"));
}

/** Draws ticks at a round step on both axes, the numbers along the real one, and the names of both. */
function drawScale() {
  const leastStep = (LEAST_TICK_GAP_PX * scale) / pixelsPerUnit();
  const decade = 10 ** Math.floor(Math.log10(leastStep));
  const step = decade * ([1, 2.5, 5].find((each) => each * decade >= leastStep) ?? 10);
  const [left, top] = toPlane([0, 0]);
  const [right, bottom] = toPlane([size.width, size.height]);
  const [x0, y0] = toScreen([0, 0]);
  const realTicks = tickValues(left, right, step).map((re) => ({ re, x: toScreen([re, 0])[0] }));
  const strokes = [
    ...realTicks.map(({ x }) => `M${x} ${y0 - 3}v6`),
    ...tickValues(bottom, top, step).map((im) => `M${x0 - 3} ${toScreen([0, im])[1]}h6`),
  ];
  const margin = NUMBER_MARGIN_PX * scale;
  const numbers = realTicks
    .filter(({ x }) => x > margin && x < size.width - margin)
    .map(({ re, x }) => tickNumber(re, [x, y0]));
  ticks.replaceChildren(makeSvg("path", { class: "axes", d: strokes.join("") }), ...numbers);
  setAttributes(realName, { x: size.width - 4 * scale, y: y0 + 31 * scale, "text-anchor": "end" });
  setAttributes(imaginaryName, { x: x0 - 6 * scale, y: 11 * scale, "text-anchor": "end" });
}

/**
 * Draws what changes as the roots move: the region of convergence, and the roots at the origin.
 * @param {PlaneFacts} facts
 */
export function drawRegion(facts) {
  const [x, y] = toScreen([0, 0]);
  const [inner, outer] = facts.ring;
  const edges = circlePath(inner) + (outer === null ? "" : circlePath(outer));
  // The style fills between the edges (evenodd). The causal region's outer edge is the whole view.
  setAttributes(region, { d: edges + (outer === null ? `M0 0H${size.width}V${size.height}H0Z` : "") });
  setAttributes(regionEdge, { d: edges });
  // `facts.origin` counts the zeros there, or the poles if it is negative.
  const count = Math.abs(facts.origin);
  const kind = facts.origin > 0 ? "zeros" : "poles";
  setAttributes(origin, { d: count ? glyph(kind, [x, y], 6) : "", "data-kind": kind, "data-count": count });
  setAttributes(originCount, { x: x + 7 * scale, y: y - 14 * scale });
  setText(originCount, count > 1 ? `${count} ${kind}` : "");
}

/**
 * Returns how far a label of the circle stands from its point, in pixels.
 * Those on an axis step aside from it.
 * @param {number} eighth of a turn
 * @param {Point} point
 * @returns {Point}
 */
function labelOffset(eighth, [cos, sin]) {
  if (eighth % 4 === 0) return [7 * cos, -13];
  if (eighth % 2 === 0) return [9, -13 * sin];
  return [12 * cos, -17 * sin];
}

/** @param {string[]} texts the frequency at each eighth of the circle */
function drawLabels(texts) {
  labels.forEach((label, eighth) => {
    const angle = (eighth * Math.PI) / 4;
    /** @type {Point} */
    const point = [Math.cos(angle), Math.sin(angle)];
    const [x, y] = toScreen(point);
    const [dx, dy] = labelOffset(eighth, point);
    // A label that is cut off could read as another number, so it is left out.
    const end = x + (dx + Math.sign(dx) * LETTER_PX * texts[eighth].length) * scale;
    const fits = pixelsPerUnit() > LEAST_LABELLED_PX * scale && end > 0 && end < size.width;
    setText(label, fits ? texts[eighth] : "");
    setAttributes(label, { x: x + dx * scale, y: y + dy * scale, "text-anchor": dx > 0 ? "start" : "end" });
  });
}

/** @param {PlaneFacts} facts */
export function drawBackdrop(facts) {
  const [x, y] = toScreen([0, 0]);
  const { width, height } = size;
  // An axis that is out of view is drawn just outside it, since a huge coordinate is drawn badly.
  setAttributes(axes, {
    d: `M0 ${clamp(y, -9, height + 9)}H${width}M${clamp(x, -9, width + 9)} 0V${height}`,
  });
  setAttributes(circle, { d: circlePath(1) });
  drawRegion(facts);
  drawScale();
  setText(caption, "Shaded: region of convergence");
  setAttributes(caption, { x: 10 * scale, y: height - 9 * scale });
  drawLabels(facts.labels);
}
