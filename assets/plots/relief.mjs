// The Surface tab: Plotly's 3D surface, or contours where there is no WebGL.
import { one, show } from "../core/dom.mjs";
import { definePainter } from "../core/frames.mjs";
import { doc, moving, same, watch } from "../core/state.mjs";
import { colour, onRestyle, scale } from "../core/theme.mjs";
import { plotlyReady } from "./plotly.mjs";

// Plotly holds the page while it draws. In a drag it then rests this many times as long, so the handle stays smooth.
const REST = 4;
const HOME = { eye: { x: 0.65, y: -1.65, z: 0.8 }, center: { x: 0, y: 0, z: -0.18 } };

const shades = () => ["zero", "wash", "pole"].map((name, index) => [[0, 0.6, 1][index], colour(name)]);

/**
 * @param {Payload} relief
 * @param {Payload} camera
 */
function surface({ sheet, rim, heights, reach, symbol, cut }, camera) {
  const axis = (/** @type {string} */ text, /** @type {number[]} */ range) => ({
    title: { text },
    range,
    nticks: 5,
    gridcolor: colour("line"),
    zerolinecolor: colour("line"),
    showspikes: false,
  });
  const line = { type: "scatter3d", mode: "lines", hoverinfo: "skip" };
  /** @type {(values: number[], low?: number) => (number | null)[]} */
  const posts = (values, low) => (cut ? values.flatMap((value) => [value, low ?? value, null]) : []);
  const traces = [
    {
      type: "surface",
      ...sheet,
      colorscale: shades(),
      cmin: heights[0],
      cmax: heights[1],
      showscale: false,
      lighting: { ambient: 0.72, diffuse: 0.45, specular: 0.02 },
      contours: { x: { highlight: false }, y: { highlight: false }, z: { highlight: false } },
      hovertemplate: "%{z:.1f} dB<extra></extra>",
    },
    { ...line, ...rim, line: { color: colour("curve"), width: 7 * scale } },
    {
      ...line,
      x: posts(rim.x),
      y: posts(rim.y),
      z: posts(rim.z, heights[0]),
      line: { color: colour("edge"), width: 1 },
    },
  ];
  const scene = {
    xaxis: axis(`Re ${symbol}`, [-reach, reach]),
    yaxis: axis(`Im ${symbol}`, [-reach, reach]),
    zaxis: axis("dB", [heights[0] - 1, heights[1] + 1]),
    aspectratio: { x: 1.25, y: 1.25, z: 0.7 },
    camera,
  };
  return { traces, layout: { scene, margin: { l: 0, r: 0, t: 0, b: 0 } } };
}

/** @param {Payload} relief */
function contours({ sheet, rim, heights }) {
  const traces = [
    {
      type: "contour",
      ...sheet,
      colorscale: shades(),
      contours: { start: heights[0], end: heights[1], size: 5 },
      line: { width: 0 },
      colorbar: { ticksuffix: " dB", thickness: 10, outlinewidth: 0 },
    },
    {
      type: "scatter",
      mode: "lines",
      x: rim.x,
      y: rim.y,
      line: { color: colour("curve") },
      hoverinfo: "skip",
    },
  ];
  const axis = { constrain: "domain", showgrid: false, zeroline: false };
  return {
    traces,
    layout: { xaxis: axis, yaxis: { ...axis, scaleanchor: "x" }, margin: { l: 40, r: 0, t: 8, b: 28 } },
  };
}

definePainter("relief", (element) => {
  /** @type {Payload} */
  const graph = element;
  /** @type {Payload} */
  let newest = null;
  /** @type {Payload} */
  let drawn = null;
  let busy = false;
  let camera = HOME;
  const draw = async () => {
    if (busy || !newest || same(newest, drawn) || !element.clientHeight) return;
    busy = true;
    await plotlyReady;
    const [started, first] = [performance.now(), !graph.on];
    drawn = newest;
    const { traces, layout } = element.id === "surface" ? surface(drawn, camera) : contours(drawn);
    const font = { size: 12 * scale, color: colour("muted"), family: getComputedStyle(element).fontFamily };
    const common = { width: element.clientWidth, height: element.clientHeight, font, showlegend: false };
    const clear = { paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)" };
    await Plotly.react(
      graph,
      traces,
      { ...layout, ...common, ...clear },
      { displayModeBar: false, plotGlPixelRatio: devicePixelRatio },
    );
    for (const type of first ? ["plotly_relayout", "plotly_relayouting"] : []) {
      graph.on(type, (/** @type {Payload} */ changes) => {
        camera = changes["scene.camera"] ?? camera;
      });
    }
    // The graphics card's share of the work is over only when the next frame has been shown.
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    element.dataset.drawn = String(Number(element.dataset.drawn ?? 0) + 1);
    if (moving() && !first)
      await new Promise((resolve) => setTimeout(resolve, REST * (performance.now() - started)));
    busy = false;
    draw();
  };
  const redraw = () => {
    drawn = null;
    draw();
  };
  new ResizeObserver(redraw).observe(element);
  onRestyle(redraw);
  return (payload) => {
    newest = payload;
    draw();
  };
});

// Asking for WebGL is slow, so it waits until the tab is first opened.
let asked = false;
function chooseRelief() {
  if (asked || doc.tab !== "surface") return;
  asked = true;
  const webGl = Boolean(document.createElement("canvas").getContext("webgl"));
  show(one("#surface"), webGl);
  show(one("#contours"), !webGl);
}
watch(chooseRelief);
chooseRelief();
