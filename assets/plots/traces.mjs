// One trace drawn two ways that must look alike: on a canvas while it moves, and by Plotly once it rests.
import { configuration } from "../core/dom.mjs";
import { colour, scale } from "../core/theme.mjs";

/** @param {Payload} trace */
function pen(trace) {
  const { color, width, dash = [] } = configuration.styles[trace.style];
  const count = trace.x.length;
  return {
    color: colour(color),
    width: (trace.stems ? (count > 100 ? 1 : 1.5) : width) * scale,
    dash: dash.map((/** @type {number} */ length) => length * scale),
    dot: (count > 100 ? 3 : count > 50 ? 4.5 : 6.5) * scale,
  };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Payload} trace
 * @param {(value: number) => number} toX
 * @param {(value: number) => number} toY
 */
export function paintTrace(context, trace, toX, toY) {
  const { color, width, dash, dot } = pen(trace);
  const { x, y } = trace;
  Object.assign(context, { strokeStyle: color, fillStyle: color, lineWidth: width, lineJoin: "round" });
  context.setLineDash(dash);
  context.beginPath();
  for (let index = 0; index < x.length; index++) {
    if (y[index] === null) continue;
    if (trace.stems) context.moveTo(toX(x[index]), toY(0));
    context[!trace.stems && y[index - 1] === null ? "moveTo" : "lineTo"](toX(x[index]), toY(y[index]));
  }
  context.stroke();
  if (!trace.stems) return;
  context.beginPath();
  for (let index = 0; index < x.length; index++) {
    if (y[index] === null) continue;
    context.moveTo(toX(x[index]), toY(y[index]));
    context.arc(toX(x[index]), toY(y[index]), dot / 2, 0, 2 * Math.PI);
  }
  context.fill();
}

/** @param {Payload} trace */
export function plotlyTraces(trace) {
  const { color, width, dash, dot } = pen(trace);
  const { x, y, name } = trace;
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
