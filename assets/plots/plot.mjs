// Show a figure from the server as a plot. Plotly draws the axes, and the "settled" curves of a plot at rest.
// While something moves the plot is "live", and a canvas on top paints its curves, since Plotly would be too
// slow.

import { configuration, make, one, setAttributes, setText, show } from "../core/dom.mjs";
import { clamp } from "../core/math.mjs";
import { doc, moving, same, stepChanged, watch } from "../core/state.mjs";
import { colour, onRestyle, scale } from "../core/theme.mjs";
import { definePainter } from "../core/views.mjs";
import { nextRange, tickStep, ticksAt } from "./axes.mjs";
import { plotlyLoaded, plotlyReady } from "./plotly.mjs";
import { paintTrace, plotlyTraces } from "./traces.mjs";
import { drawZones } from "./zones.mjs";

// Moving an axis costs Plotly a whole frame's time, so a drag may do it only this often.
const AXIS_REST_MS = 200;
// Canvases lose precision on coordinates far outside them.
const FAR_PX = 1e5;
// Plotly is asked for about one tick in this many pixels.
const TICK_GAP_PX = { x: 75, y: 26 };
const coarsePointer = matchMedia("(pointer: coarse)").matches;
/** @type {readonly ["x", "y"]} */
const AXES = ["x", "y"];

/** @type {Figure} What a plot holds before its first frame. */
export const BLANK = {
  traces: [],
  x: { range: [0, 1], suffix: "" },
  y: { range: [0, 1], suffix: "" },
  note: "",
};

/** @type {Map<string, Plot>} */
export const plots = new Map();

/**
 * Returns what says which quantity an axis shows. When that changes, its range and zoom no longer apply.
 * @param {Axis} axis
 */
const meaningOf = ({ suffix, log, exact, step, range }) => [suffix, log, step, exact && range];

/** @param {Figure} figure */
const legendEntries = ({ traces }) =>
  traces.filter(({ name }) => name).map(({ name, style }) => [name, style]);

/** @param {Figure} figure */
const hasForbiddenZone = ({ zones = [] }) => zones.some(({ kind }) => kind === "forbidden");

/**
 * Returns one entry of a legend. The style sheet draws its sample of the line from the two variables.
 * @param {string} name
 * @param {string} style
 */
function legendKey(name, style) {
  const { color, dash, width } = configuration.styles[style];
  const line = `${Math.max(2, width - 1)}px ${dash ? "dashed" : "solid"}`;
  return make("span", { style: `--key: var(--${color}); --key-style: ${line}` }, name);
}

export class Plot {
  /** @type {Figure} The newest figure. */
  figure = BLANK;
  /** @type {Figure | null} The figure that Plotly shows. */
  settled = null;
  /** @type {{x: Point | null, y: Point | null}} */
  ranges = { x: null, y: null };
  /** Axes that the user has zoomed, which stay as they were left. */
  zoomed = { x: false, y: false };
  /** @type {(() => void)[]} Called when the mapping from values to pixels may have changed. */
  onMap = [];
  /**
   * Whether one of the plot's handles is being dragged. The axes then hold still, or its value would jump.
   */
  held = false;
  live = false;
  /** @type {Zone[] | undefined} */
  zonesDrawn = undefined;
  /** Whether the next figure is the first of a lesson's step. */
  isNewStep = false;
  /** When an axis last moved, and the timer for a move that has to wait. */
  movedAt = 0;
  timer = 0;
  width = 0;
  height = 0;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    /** @type {Payload} */
    this.graph = make("div", { class: "settled" });
    this.canvas = document.createElement("canvas");
    this.note = make("div", { class: "note" });
    this.legend = one(".legend", element.parentElement ?? element);
    this.reset = one(".unzoom", element.parentElement ?? element);
    this.reset.addEventListener("click", () => this.unzoom());
    watch((previous) => this.resetAxesIfReplaced(previous));
    this.zones = make("div", { class: "zones" });
    this.titles = AXES.map((name) => make("span", { class: `axis-title ${name}` }));
    element.append(this.graph, this.zones, ...this.titles, this.canvas, this.note);
    new ResizeObserver(([{ contentRect }]) => {
      this.width = contentRect.width;
      this.height = contentRect.height;
      this.redraw();
    }).observe(element);
    onRestyle(() => this.redraw());
    plotlyReady.then(() => this.redraw());
  }

  /**
   * Lets the axes start afresh for another filter or another step.
   * A zoom made for one may show nothing of the next.
   * @param {Doc} previous
   */
  resetAxesIfReplaced(previous) {
    const isZoomed = !this.reset.hidden;
    const isAnotherFilter = !moving() && doc.zeros !== previous.zeros && doc.poles !== previous.poles;
    if (isZoomed && (isAnotherFilter || stepChanged(previous))) this.unzoom();
    else if (stepChanged(previous)) this.isNewStep = true;
  }

  /** The plotting area, in CSS pixels. */
  get area() {
    const { l, r, t, b } = configuration.layout.margin;
    const [left, top] = [Math.round(l * scale), Math.round(t * scale)];
    return {
      left,
      top,
      width: this.width - left - Math.round(r * scale),
      height: this.height - top - Math.round(b * scale),
    };
  }

  /**
   * Returns the function from a value on an axis to its pixel.
   * @param {"x" | "y"} name
   * @returns {(value: number) => number}
   */
  toPixel(name) {
    const { left, top, width, height } = this.area;
    const [low, high] = this.ranges[name] ?? [0, 1];
    const origin = name === "x" ? left : top + height;
    const slope = (name === "x" ? width : -height) / (high - low);
    const { log } = this.figure[name];
    return (value) => clamp(origin + slope * ((log ? Math.log10(value) : value) - low), -FAR_PX, FAR_PX);
  }

  /** @param {number} pixel */
  valueAtX(pixel) {
    const [low, high] = this.ranges.x ?? [0, 1];
    const value = low + (high - low) * clamp((pixel - this.area.left) / this.area.width, 0, 1);
    return this.figure.x.log ? 10 ** value : value;
  }

  /** @param {number} pixel */
  valueAtY(pixel) {
    const [low, high] = this.ranges.y ?? [0, 1];
    return high - ((high - low) * (pixel - this.area.top)) / this.area.height;
  }

  /** @type {Painter<Figure | Refusal>} */
  paint = (figure, live) => {
    this.element.classList.toggle("refused", "refusal" in figure);
    this.legend.style.visibility = "refusal" in figure ? "hidden" : "";
    if ("refusal" in figure) return setText(this.note, figure.refusal);
    setText(this.note, figure.note);
    for (const name of AXES) {
      if (!this.isNewStep && same(meaningOf(figure[name]), meaningOf(this.figure[name]))) continue;
      this.ranges[name] = null;
      this.zoomed[name] = false;
    }
    this.isNewStep = false;
    this.showLegend(figure);
    this.figure = figure;
    this.live = live;
    this.draw();
  };

  /** @param {Figure} figure the one that is about to replace `this.figure` */
  showLegend(figure) {
    const entries = legendEntries(figure);
    const forbids = hasForbiddenZone(figure);
    if (same(entries, legendEntries(this.figure)) && forbids === hasForbiddenZone(this.figure)) return;
    const keys = entries.map(([name, style]) => legendKey(name, style));
    if (forbids) keys.push(make("span", { class: "shaded" }, "keep out"));
    this.legend.replaceChildren(...keys);
  }

  /** Places the titles of the axes inside the plot, which has no margin to spare. */
  showTitles() {
    const { left, top, width, height } = this.area;
    const places = [`top: ${top + height}px; left: ${left + width / 2}px`, `top: ${top}px; left: ${left}px`];
    AXES.forEach((name, index) => {
      const { title = "" } = this.figure[name];
      setText(this.titles[index], title);
      if (title) setAttributes(this.titles[index], { style: places[index] });
    });
  }

  /** Draws everything again, Plotly's part too, as after a change of size or theme. */
  redraw() {
    this.settled = null;
    if (this.figure !== BLANK) this.draw();
  }

  draw() {
    if (!this.width || !this.height) return;
    show(this.reset, this.zoomed.x || this.zoomed.y);
    const moved = this.fitAxes();
    if (plotlyLoaded) this.updatePlotly(moved);
    const onCanvas = !plotlyLoaded || this.live;
    if (onCanvas) this.paintCanvas();
    this.element.classList.toggle("live", onCanvas);
    if (moved || !this.live || this.figure.zones !== this.zonesDrawn) {
      this.zonesDrawn = this.figure.zones;
      drawZones(this.zones, this);
      this.showTitles();
    }
    for (const listener of this.onMap) listener();
  }

  /**
   * Has Plotly draw, unless what it shows will do.
   * @param {boolean} axesMoved
   */
  updatePlotly(axesMoved) {
    if (!this.settled) this.settle(this.figure);
    else if (this.live) {
      // During a drag the old curves stay beneath, as a faint "before".
      if (axesMoved) this.settle({ ...this.figure, traces: this.settled.traces });
    } else if (axesMoved || !same(this.figure, this.settled)) this.settle(this.figure);
  }

  /** Moves the axes that no longer fit the figure, and returns whether any has moved. */
  fitAxes() {
    let moved = false;
    clearTimeout(this.timer);
    for (const name of AXES) {
      const current = this.ranges[name];
      if (this.zoomed[name] || (this.held && current)) continue;
      const next = nextRange(this.figure[name], current, this.live);
      if (next === current) continue;
      if (current && this.live && performance.now() - this.movedAt < AXIS_REST_MS) {
        this.timer = setTimeout(() => this.draw(), AXIS_REST_MS);
      } else {
        this.ranges[name] = next;
        moved = true;
      }
    }
    if (moved) this.movedAt = performance.now();
    return moved;
  }

  /**
   * Returns Plotly's layout for one axis.
   * @param {"x" | "y"} name
   */
  axisLayout(name) {
    const axis = this.figure[name];
    const range = this.ranges[name] ?? [0, 1];
    const pixels = (name === "x" ? this.area.width : this.area.height) / scale;
    const marks = axis.log || this.zoomed[name] ? undefined : axis.marks;
    // A name is wider than it is tall, so on the y axis it needs only half the room.
    const namedTicks = marks ? ticksAt(marks, name === "x" ? pixels : 2 * pixels) : {};
    return {
      ...configuration.layout[`${name}axis`],
      type: axis.log ? "log" : "linear",
      range: [...range],
      dtick: this.zoomed[name] ? undefined : tickStep(axis, range, pixels),
      ...namedTicks,
      nticks: Math.max(3, Math.round(pixels / TICK_GAP_PX[name])),
      tickformat: axis.log ? "~r" : undefined,
      ticksuffix: axis.suffix,
      tickprefix: axis.prefix,
      showtickprefix: "first",
      showticksuffix: "all",
      gridcolor: colour("grid"),
      zerolinecolor: colour("line"),
    };
  }

  /**
   * Has Plotly draw a figure on the present axes.
   * @param {Figure} figure
   */
  settle(figure) {
    const { left, top, width, height } = this.area;
    const font = {
      size: configuration.layout.font.size * scale,
      color: colour("muted"),
      family: getComputedStyle(this.element).fontFamily,
    };
    const layout = {
      ...configuration.layout,
      width: this.width,
      height: this.height,
      margin: { l: left, t: top, r: this.width - left - width, b: this.height - top - height },
      font,
      hoverlabel: { font: { family: font.family, size: font.size } },
      // On a touch screen, a finger on a plot must still scroll the page.
      dragmode: coarsePointer ? false : "zoom",
      xaxis: this.axisLayout("x"),
      yaxis: this.axisLayout("y"),
    };
    // Plotly gives the element its `on` method at the first drawing.
    const first = !this.graph.on;
    const traces = figure.traces.flatMap((trace) => plotlyTraces(trace, Boolean(figure.y.suffix)));
    Plotly.react(this.graph, traces, layout, { displayModeBar: false, doubleClick: false, showTips: false });
    this.settled = figure;
    if (first) this.followZoom();
  }

  /** Listens for the user's zooming in Plotly, and keeps the ranges that it leaves. */
  followZoom() {
    this.graph.on("plotly_relayout", (/** @type {object} */ changes) => {
      for (const name of AXES) {
        if (!Object.keys(changes).some((key) => key.startsWith(`${name}axis.range`))) continue;
        this.zoomed[name] = true;
        this.ranges[name] = /** @type {Point} */ ([...this.graph.layout[`${name}axis`].range]);
      }
      this.redraw();
    });
    this.graph.on("plotly_doubleclick", () => this.unzoom());
  }

  unzoom() {
    this.zoomed = { x: false, y: false };
    this.ranges = { x: null, y: null };
    this.redraw();
  }

  paintCanvas() {
    const { canvas, area } = this;
    const [width, height] = [this.width, this.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d");
    if (!context) return;
    context.clearRect(0, 0, width, height);
    context.save();
    context.scale(devicePixelRatio, devicePixelRatio);
    context.beginPath();
    context.rect(area.left, area.top, area.width, area.height);
    context.clip();
    const [toX, toY] = AXES.map((name) => this.toPixel(name));
    for (const trace of this.figure.traces) paintTrace(context, trace, toX, toY);
    context.restore();
  }
}

definePainter("plot", (element) => {
  const plot = new Plot(element);
  plots.set(element.id, plot);
  return plot.paint;
});
