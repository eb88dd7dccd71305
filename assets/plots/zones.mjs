// Draw "zones", the shaded boxes under a plot's curves. They show what a goal or a mask forbids or wants.

import { make, setAttributes, setText } from "../core/dom.mjs";
import { clamp } from "../core/math.mjs";

// A zone at a single frequency, or of a single value, is still seen.
const LEAST_WIDTH_PX = 10;
const LEAST_HEIGHT_PX = 5;

/**
 * Returns a zone's first pixel along one axis, and its size, which is 0 if it lies off the axis.
 * @param {[number | null, number | null]} ends null is the edge
 * @param {(value: number) => number} toPixel
 * @param {Point} edges the pixels at the low end of the axis and at its high end
 * @param {number} least the smallest size to draw
 */
function extent(ends, toPixel, edges, least) {
  const [start, end] = [Math.min(...edges), Math.max(...edges)];
  const pixels = ends.map((value, side) => {
    if (value === null) return edges[side];
    // A logarithmic axis has no place for 0 or less, which lies off its low end.
    return toPixel(value) || edges[0];
  });
  const [from, to] = pixels.map((pixel) => clamp(pixel, start, end)).sort((a, b) => a - b);
  const isOffAxis = from === to && pixels.some((pixel) => Math.abs(pixel - from) > 1);
  const size = isOffAxis ? 0 : Math.max(to - from, least);
  return { at: clamp((from + to - size) / 2, start, end - size), size };
}

/**
 * @param {HTMLElement} layer
 * @param {import("./plot.mjs").Plot} plot
 */
export function drawZones(layer, plot) {
  const zones = plot.figure.zones ?? [];
  const { left, top, width, height } = plot.area;
  while (layer.children.length > zones.length) layer.lastChild?.remove();
  zones.forEach((zone, index) => {
    const box = layer.children[index] ?? layer.appendChild(make("div", {}, make("span")));
    const x = extent(zone.x, plot.toPixel("x"), [left, left + width], LEAST_WIDTH_PX);
    const y = extent(zone.y, plot.toPixel("y"), [top + height, top], LEAST_HEIGHT_PX);
    // "near" and "far" are the plot's left and right halves. The style sheet places the label by them.
    const classes = ["zone", zone.kind, x.at + x.size / 2 > left + width / 2 ? "far" : "near"];
    // A bound is drawn as an edge only where it really is, and not where the plot cuts the zone off.
    if (zone.y[0] === null && y.at > top) classes.push("under");
    if (zone.y[1] === null && y.at + y.size < top + height - 1) classes.push("over");
    const place = `left: ${x.at}px; top: ${y.at}px; width: ${x.size}px; height: ${y.size}px`;
    setAttributes(box, { class: classes.join(" "), style: x.size && y.size ? place : "display: none" });
    setText(box.children[0], zone.label);
  });
}

/**
 * Returns the zones as Plotly's shapes, for a figure that is saved.
 * @param {Figure} figure
 * @param {Payload} layout
 * @param {(name: string) => string} colour
 */
export function zoneShapes({ zones = [], x }, { xaxis, yaxis }, colour) {
  const across = xaxis.range.map((/** @type {number} */ end) => (x.log ? 10 ** end : end));
  return zones.map((zone) => ({
    type: "rect",
    layer: "below",
    x0: Math.max(zone.x[0] ?? across[0], across[0]),
    x1: zone.x[1] ?? across[1],
    y0: zone.y[0] ?? yaxis.range[0],
    y1: zone.y[1] ?? yaxis.range[1],
    fillcolor: colour(zone.kind),
    line: { width: 1, color: colour(zone.kind) },
  }));
}
