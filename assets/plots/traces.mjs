// Draw a trace in two ways that must look alike: on a canvas while it moves, and by Plotly once it rests. A
// trace is a curve, or a row of "stems", which are stalks with a dot on each.

import { configuration } from "../core/dom.mjs";
import { clamp } from "../core/math.mjs";
import { colour, scale } from "../core/theme.mjs";

// A point this close to a straight segment is left out of the path.
const STRAIGHT_PX = 0.2;
// In dB or degrees, less than this is rounding error. It is shown as 0, or hovering would print it.
const ROUNDING_ERROR = 1e-10;
// With more stems than these, their dots and stalks are made thinner.
const MANY_STEMS = 50;
const CROWDED_STEMS = 100;
// Three hairlines side by side fill a line of up to this many device pixels without a gap.
const WIDEST_BUNDLE = 2.5;

/** @param {number} count of stems */
function dotDiameter(count) {
  if (count > CROWDED_STEMS) return 3;
  return count > MANY_STEMS ? 4.5 : 6.5;
}

/**
 * Returns a trace's colour, and its line width, dashes and dot diameter in pixels.
 * @param {Trace} trace
 */
function penFor(trace) {
  const { color, width, dash = [] } = configuration.styles[trace.style];
  const count = trace.x.length;
  const stalkWidth = count > CROWDED_STEMS ? 1 : 1.5;
  return {
    color: colour(color),
    width: (trace.stems ? stalkWidth : width) * scale,
    dash: dash.map((/** @type {number} */ length) => length * scale),
    dot: dotDiameter(count) * scale,
  };
}

/**
 * Paints a trace on a canvas. `toX` and `toY` turn its values into pixels.
 * @param {CanvasRenderingContext2D} context
 * @param {Trace} trace
 * @param {(value: number) => number} toX
 * @param {(value: number) => number} toY
 */
export function paintTrace(context, trace, toX, toY) {
  const { color, width, dash, dot } = penFor(trace);
  const { x, y } = trace;
  Object.assign(context, { strokeStyle: color, fillStyle: color, lineWidth: width, lineJoin: "bevel" });
  if (!trace.stems) {
    context.setLineDash(dash);
    const heights = y.map((/** @type {number | null} */ value) => (value === null ? null : toY(value)));
    return stroke(
      context,
      simplifiedPath(x.map(toX), heights, context.canvas.height / devicePixelRatio),
      width,
    );
  }
  // Without a graphics card, many small shapes are much quicker to fill than one path that holds them all.
  const base = toY(0);
  for (let index = 0; index < x.length; index++) {
    if (y[index] === null) continue;
    const [across, up] = [toX(x[index]), toY(y[index])];
    if (Math.abs(base - up) > dot / 2) context.fillRect(across - width / 2, up, width, base - up);
    context.beginPath();
    context.arc(across, up, dot / 2, 0, 2 * Math.PI);
    context.fill();
  }
}

/**
 * Strokes a path, as three hairlines if it is thin enough. Without a graphics card, they take a third of the
 * time of the one wide line that they make.
 * @param {CanvasRenderingContext2D} context
 * @param {Path2D} path
 * @param {number} width
 */
function stroke(context, path, width) {
  const hair = 1 / devicePixelRatio;
  if (width <= hair || width > WIDEST_BUNDLE * hair) return context.stroke(path);
  context.lineWidth = hair;
  const reach = (width - hair) / 2;
  for (const [across, down] of [
    [-reach, reach / 2],
    [reach, reach / 2],
    [0, -reach],
  ]) {
    context.translate(across, down);
    context.stroke(path);
    context.translate(-across, -down);
  }
}

/**
 * Adds the part of a segment that lies between the canvas's top and bottom.
 * Every dash costs time, seen or not.
 * @param {Path2D} path
 * @param {Point} from
 * @param {Point} to
 * @param {number} height
 */
function addVisibleSegment(path, [x0, y0], [x, y], height) {
  const startY = clamp(y0, 0, height);
  const endY = clamp(y, 0, height);
  const isOffCanvas = startY === endY && endY !== y;
  if (isOffCanvas) return;
  const xAt = (/** @type {number} */ level) => x0 + ((x - x0) * (level - y0)) / (y - y0);
  if (startY !== y0) path.moveTo(xAt(startY), startY);
  path.lineTo(endY === y ? x : xAt(endY), endY);
}

/**
 * Returns the path through some pixels. It leaves out each one that lies on the straight line between its
 * neighbours, since stroking costs by the segment.
 * @param {number[]} x
 * @param {(number | null)[]} y null is a gap
 * @param {number} height of the canvas
 */
function simplifiedPath(x, y, height) {
  const path = new Path2D();
  // The last corner, which is the last point that was kept.
  let x0 = 0;
  let y0 = 0;
  // A line from that corner passes within STRAIGHT_PX of every point since, if its slope is between these.
  let least = 0;
  let most = 0;
  for (let index = 0; index < x.length; index++) {
    const here = y[index];
    const next = y[index + 1] ?? null;
    if (here === null) continue;
    const starts = (y[index - 1] ?? null) === null;
    if (!starts && next !== null && x[index] > x0 && x[index + 1] > x[index]) {
      least = Math.max(least, (here - y0 - STRAIGHT_PX) / (x[index] - x0));
      most = Math.min(most, (here - y0 + STRAIGHT_PX) / (x[index] - x0));
      const slope = (next - y0) / (x[index + 1] - x0);
      if (slope >= least && slope <= most) continue;
    }
    if (starts) path.moveTo(x[index], here);
    else addVisibleSegment(path, [x0, y0], [x[index], here], height);
    x0 = x[index];
    y0 = here;
    least = -Infinity;
    most = Infinity;
  }
  return path;
}

/** @param {number} value or null, which stays null */
const withoutRoundingError = (value) => (value && Math.abs(value) < ROUNDING_ERROR ? 0 : value);

/**
 * Returns Plotly's traces for one of ours: a line for a curve, or dots and stalks for stems.
 * @param {Trace} trace
 * @param {boolean} inAbsoluteUnits such as dB or degrees, in which a tiny value can only be rounding error
 * @returns {object[]}
 */
export function plotlyTraces(trace, inAbsoluteUnits) {
  const { color, width, dash, dot } = penFor(trace);
  const { x, name } = trace;
  const y = inAbsoluteUnits ? trace.y.map(withoutRoundingError) : trace.y;
  const line = {
    color,
    width,
    simplify: false,
    dash: dash.map((/** @type {number} */ length) => `${length}px`).join() || "solid",
  };
  const common = { type: "scatter", x, y, name, hovertemplate: `%{y}<extra>${name}</extra>` };
  if (!trace.stems) return [{ ...common, mode: "lines", line }];
  const stalks = {
    x: x.flatMap((/** @type {number} */ at) => [at, at, null]),
    y: y.flatMap((/** @type {number} */ value) => [0, value, null]),
  };
  return [
    { ...common, mode: "markers", marker: { color, size: dot } },
    { type: "scatter", ...stalks, mode: "lines", line, hoverinfo: "skip" },
  ];
}
