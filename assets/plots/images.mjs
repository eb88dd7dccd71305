// Turn the figures on screen into self-contained SVG and PNG files, sized for a slide.

import { all, makeSvg, one, setAttributes } from "../core/dom.mjs";
import { pause } from "../core/pace.mjs";
import { doc } from "../core/state.mjs";
import { colour } from "../core/theme.mjs";
import { plots } from "./plot.mjs";
import { zoneShapes } from "./zones.mjs";

const SLIDE = { width: 960, height: 480 };
const PNG_WIDTH = 1920;
// A slide with the plane and the plots together, and the width of the plane's part.
const COMBINED = { width: 1280, height: 720 };
const PLANE_WIDTH = 540;
// Plotly's type size and margins for a plot that has a slide to itself, and for one of several.
const ALONE = { fontSize: 18, margin: { l: 110, r: 40, t: 80, b: 75 } };
const SHARING = { fontSize: 14, margin: { l: 110, r: 40, t: 28, b: 52 } };
// The styles that are copied into attributes: those of any shape, and those that text has too.
const SHAPE_STYLES = [
  "fill",
  "fill-opacity",
  "fill-rule",
  "opacity",
  "stroke",
  "stroke-opacity",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
];
const TEXT_STYLES = ["font-family", "font-size", "font-weight", "text-anchor", "dominant-baseline"];

/** @typedef {{svg: string, width: number, height: number}} Picture */

/**
 * Returns a copy of a drawing that needs no style sheet, with any heat map under it.
 * @param {SVGSVGElement} original
 * @returns {Picture}
 */
function drawingPicture(original) {
  const clone = /** @type {SVGSVGElement} */ (original.cloneNode(true));
  const copies = all("*", clone);
  all("*", original).forEach((element, index) => {
    const style = getComputedStyle(element);
    for (const name of ["style", "tabindex", "role"]) copies[index].removeAttribute(name);
    for (const name of element.tagName === "text" ? [...SHAPE_STYLES, ...TEXT_STYLES] : SHAPE_STYLES) {
      copies[index].setAttribute(name, style.getPropertyValue(name));
    }
  });
  // These are the areas around the roots that take a click, and are no part of the picture.
  for (const area of all(".hit", clone)) area.remove();
  const viewBox = original.viewBox.baseVal;
  const { width, height } = viewBox?.width ? viewBox : original.getBoundingClientRect();
  const heat = /** @type {HTMLCanvasElement | null} */ (
    original.parentElement?.querySelector(".heat:not([hidden])") ?? null
  );
  if (heat) {
    const transform = getComputedStyle(heat).transform;
    clone.prepend(
      makeSvg("image", { href: heat.toDataURL(), width: heat.width, height: heat.height, transform }),
    );
  }
  clone.prepend(makeSvg("rect", { width, height, fill: colour("sheet") }));
  clone.removeAttribute("style");
  setAttributes(clone, { width, height, viewBox: `0 0 ${width} ${height}` });
  return { svg: new XMLSerializer().serializeToString(clone), width, height };
}

/**
 * Returns a canvas's image inside an SVG.
 * @param {HTMLCanvasElement} canvas
 * @returns {Picture}
 */
function canvasPicture(canvas) {
  const { width, height } = canvas;
  const parts = [
    makeSvg("rect", { width, height, fill: colour("sheet") }),
    makeSvg("image", { href: canvas.toDataURL(), width, height }),
  ];
  return {
    svg: new XMLSerializer().serializeToString(makeSvg("svg", { width, height }, ...parts)),
    width,
    height,
  };
}

/** @type {Record<string, string>} By the suffix of the axis's ticks. */
const UNITS = { π: "rad/sample", " Hz": "Hz", " fs": "sample rates", " dB": "dB", "°": "degrees" };

/**
 * Returns Plotly's two axes with titles that name their units. On screen the units are in the ticks alone.
 * @param {Payload} layout
 * @param {string} title
 * @param {Figure} figure
 */
function axisTitles({ xaxis, yaxis }, title, { x, y }) {
  // Only a time axis has a prefix, such as "n = ".
  const across = x.prefix
    ? `Time ${x.prefix[0]} (samples)`
    : `Frequency (${UNITS[x.suffix] ?? "cycles/sample"})`;
  const up = y.suffix ? `${title} (${UNITS[y.suffix]})` : title;
  return {
    xaxis: { ...xaxis, tickprefix: "", title: { text: x.title ?? across } },
    yaxis: { ...yaxis, ticksuffix: "", title: { text: y.title ?? up } },
  };
}

/**
 * Returns a plot as Plotly draws it for a slide, with titles and a legend. Given a size, it is one of
 * several.
 * @param {Payload} graph
 * @param {string} title
 * @param {Figure} figure
 * @param {{width: number, height: number}} [share] its part of a slide, if it does not have one to itself
 * @returns {Promise<Picture>}
 */
async function plotPicture(graph, title, figure, share) {
  const isAlone = !share;
  const size = share ?? SLIDE;
  const { fontSize, margin } = isAlone ? ALONE : SHARING;
  const layout = {
    ...graph.layout,
    ...size,
    ...axisTitles(graph.layout, title, figure),
    title: { text: isAlone ? title : figure.note, subtitle: { text: isAlone ? figure.note : "" }, x: 0.02 },
    font: { ...graph.layout.font, size: fontSize, color: colour("ink") },
    margin: { ...margin },
    paper_bgcolor: colour("sheet"),
    shapes: zoneShapes(figure, graph.layout, colour),
    showlegend: true,
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
  };
  const data = graph.data.map((/** @type {Payload} */ trace) => ({
    ...trace,
    showlegend: Boolean(trace.name),
  }));
  return {
    svg: await Plotly.toImage({ data, layout }, { format: "svg", imageDataOnly: true, ...size }),
    ...size,
  };
}

/** @param {Element} plot */
function titleOf(plot) {
  const heading = plot.parentElement?.querySelector("h3, select");
  return (heading instanceof HTMLSelectElement ? heading.selectedOptions[0] : heading)?.textContent ?? "";
}

/**
 * Returns a map from the title of each figure on screen to a function that draws it.
 * @returns {Map<string, () => Picture | Promise<Picture>>}
 */
export function pictures() {
  // A figure is offstage if a lesson step has put it away, and refused if it shows a reason in its place.
  const shown = (/** @type {Element} */ element) => !element.closest("[hidden], [data-offstage], .refused");
  const found = new Map();
  for (const [title, selector] of [
    ["Plane", "#plane"],
    // A cascade is drawn twice: with its stages side by side, and "in file" for a narrow screen.
    ["Block diagram", "#diagram :not(.in-file) > svg, #diagram > svg"],
  ]) {
    for (const svg of all(selector).filter(shown))
      found.set(title, () => drawingPicture(/** @type {Payload} */ (svg)));
  }
  if (shown(one("#surface"))) found.set("Surface", () => canvasPicture(one("#surface")));
  for (const { element, graph, figure } of plots.values()) {
    if (shown(element) && graph.data)
      found.set(titleOf(element), () => plotPicture(graph, titleOf(element), figure));
  }
  const column = [...plots.values()].filter(
    ({ element, graph }) => shown(element) && graph.data && element.closest(".plots, #exhibits"),
  );
  if (column.length) found.set("Plane and plots", () => combinedPicture(column));
  return found;
}

/**
 * Returns one figure for a slide: the plane on the left, and the plots beside it.
 * @param {import("./plot.mjs").Plot[]} column
 * @returns {Promise<Picture>}
 */
async function combinedPicture(column) {
  const { width, height } = COMBINED;
  const size = { width: width - PLANE_WIDTH, height: height / column.length };
  const whole = makeSvg("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  whole.append(makeSvg("rect", { width, height, fill: colour("sheet") }));
  /** @type {(picture: Picture, box: Record<string, number>) => void} */
  const place = ({ svg }, box) =>
    whole.append(setAttributes(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement, box));
  place(drawingPicture(one("#plane")), { x: 20, y: 20, width: PLANE_WIDTH - 30, height: height - 40 });
  for (const [row, { element, graph, figure }] of column.entries())
    place(await plotPicture(graph, titleOf(element), figure, size), { x: PLANE_WIDTH, y: row * size.height });
  return { svg: new XMLSerializer().serializeToString(whole), width, height };
}

/**
 * Draws in the light theme, whichever is on screen.
 * @param {() => Picture | Promise<Picture>} draw
 */
export async function inLightTheme(draw) {
  document.documentElement.dataset.theme = "light";
  try {
    await pause(0);
    return await draw();
  } finally {
    document.documentElement.dataset.theme = doc.theme;
  }
}

/**
 * @param {Picture} picture
 * @param {string} format "svg" or "png"
 * @returns {Promise<Blob>}
 */
export async function asFile({ svg, width, height }, format) {
  if (format === "svg") return new Blob([svg], { type: "image/svg+xml" });
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {
    width: PNG_WIDTH,
    height: Math.round((PNG_WIDTH * height) / width),
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob ?? new Blob())));
}
