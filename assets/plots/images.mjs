// The figures on screen as self-contained SVG and PNG, sized for a slide.
import { all, makeSvg, setAttributes } from "../core/dom.mjs";
import { colour } from "../core/theme.mjs";
import { plots } from "./plot.mjs";

const SLIDE = { width: 960, height: 480 };
const PNG_WIDTH = 1920;
const PAINT = [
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
const TYPE = ["font-family", "font-size", "font-weight", "text-anchor", "dominant-baseline"];

/** @typedef {{svg: string, width: number, height: number}} Picture */

/**
 * A copy of a drawing that needs no style sheet.
 * @param {SVGSVGElement} original
 * @returns {Picture}
 */
function standalone(original) {
  const clone = /** @type {SVGSVGElement} */ (original.cloneNode(true));
  const copies = all("*", clone);
  all("*", original).forEach((element, index) => {
    const style = getComputedStyle(element);
    for (const name of ["style", "tabindex", "role"]) copies[index].removeAttribute(name);
    for (const name of element.tagName === "text" ? [...PAINT, ...TYPE] : PAINT) {
      copies[index].setAttribute(name, style.getPropertyValue(name));
    }
  });
  for (const halo of all(".hit", clone)) halo.remove();
  const { width, height } = original.viewBox.baseVal?.width
    ? original.viewBox.baseVal
    : original.getBoundingClientRect();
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
 * @param {Payload} graph
 * @param {string} title
 * @param {string} [note]
 * @returns {Promise<Picture>}
 */
async function slide(graph, title, note = "") {
  const layout = {
    ...graph.layout,
    ...SLIDE,
    title: { text: title, subtitle: { text: note }, x: 0.02, font: { color: colour("ink") } },
    font: { ...graph.layout.font, size: graph.layout.scene ? 13 : 18 },
    margin: { l: 90, r: 40, t: 80, b: 50 },
    paper_bgcolor: colour("sheet"),
    showlegend: true,
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
  };
  const data = graph.data.map((/** @type {Payload} */ trace) => ({
    ...trace,
    showlegend: Boolean(trace.name),
  }));
  return {
    svg: await Plotly.toImage({ data, layout }, { format: "svg", imageDataOnly: true, ...SLIDE }),
    ...SLIDE,
  };
}

/** @param {Element} plot */
function titleOf(plot) {
  const heading = plot.parentElement?.querySelector("h3, select");
  return (heading instanceof HTMLSelectElement ? heading.selectedOptions[0] : heading)?.textContent ?? "";
}

/** @returns {Map<string, () => Picture | Promise<Picture>>} what is on screen, by title */
export function pictures() {
  const shown = (/** @type {Element} */ element) => !element.closest("[hidden], .refused");
  const found = new Map();
  for (const [title, selector] of [
    ["Plane", "#plane"],
    ["Block diagram", "#diagram svg"],
  ]) {
    for (const svg of all(selector).filter(shown))
      found.set(title, () => standalone(/** @type {Payload} */ (svg)));
  }
  for (const graph of all(".relief > [data-drawn]").filter(shown))
    found.set("Surface", () => slide(graph, "Magnitude over the plane"));
  for (const { element, graph, figure } of plots.values()) {
    if (shown(element) && graph.data)
      found.set(titleOf(element), () => slide(graph, titleOf(element), figure.note));
  }
  return found;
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
