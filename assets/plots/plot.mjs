// A plot: Plotly holds the axes and the settled curves, and a canvas over it paints the moving ones.
import { configuration, make, one, setAttributes, setText, show } from "../core/dom.mjs";
import { anotherStep, doc, moving, same, watch } from "../core/state.mjs";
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
  /** A handle on the plot is in hand. If an axis moved, the same place would mean another value. */
  held = false;
  live = false;
  /** @type {Zone[] | undefined} */
  zonesDrawn = undefined;
  isNewStep = false;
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
    // A zoom made for one filter may show nothing of the next.
    watch((previous) => {
      const replaced = !moving() && doc.zeros !== previous.zeros && doc.poles !== previous.poles;
      if (!this.reset.hidden && (replaced || anotherStep(previous))) this.unzoom();
      // Each step gets axes of its own, whichever step came before.
      else if (anotherStep(previous)) this.isNewStep = true;
    });
    this.zones = make("div", { class: "zones" });
    this.titles = AXES.map((name) => make("span", { class: `axis-title ${name}` }));
    element.append(this.graph, this.zones, ...this.titles, this.canvas, this.note);
    new ResizeObserver(([{ contentRect }]) => {
      [this.width, this.height] = [contentRect.width, contentRect.height];
      this.redraw();
    }).observe(element);
    onRestyle(() => this.redraw());
    plotlyReady.then(() => this.redraw());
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
   * @param {"x" | "y"} name
   * @returns {(value: number) => number}
   */
  toPixel(name) {
    const { left, top, width, height } = this.area;
    const [low, high] = this.ranges[name] ?? [0, 1];
    const [origin, slope] =
      name === "x" ? [left, width / (high - low)] : [top + height, -height / (high - low)];
    const { log } = this.figure[name];
    return (value) =>
      Math.max(-FAR_PX, Math.min(FAR_PX, origin + slope * ((log ? Math.log10(value) : value) - low)));
  }

  /** @param {number} pixel */
  valueAtX(pixel) {
    const [low, high] = this.ranges.x ?? [0, 1];
    const value = low + (high - low) * Math.max(0, Math.min(1, (pixel - this.area.left) / this.area.width));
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
      const meaning = (/** @type {Axis} */ { suffix, log, exact, step, range }) => [
        suffix,
        log,
        step,
        exact && range,
      ];
      if (!this.isNewStep && same(meaning(figure[name]), meaning(this.figure[name]))) continue;
      this.ranges[name] = null;
      this.zoomed[name] = false;
    }
    this.isNewStep = false;
    this.showLegend(figure);
    [this.figure, this.live] = [figure, live];
    this.draw();
  };

  /** @param {Figure} figure */
  showLegend(figure) {
    const named = (/** @type {Figure} */ { traces }) =>
      traces.filter(({ name }) => name).map(({ name, style }) => [name, style]);
    const forbids = (/** @type {Figure} */ { zones = [] }) => zones.some(({ kind }) => kind === "forbidden");
    if (same(named(figure), named(this.figure)) && forbids(figure) === forbids(this.figure)) return;
    const keys = named(figure).map(([name, style]) => {
      const { color, dash, width } = configuration.styles[style];
      return make(
        "span",
        {
          style: `--key: var(--${color}); --key-style: ${Math.max(2, width - 1)}px ${dash ? "dashed" : "solid"}`,
        },
        name,
      );
    });
    if (forbids(figure)) keys.push(make("span", { class: "shaded" }, "keep out"));
    this.legend.replaceChildren(...keys);
  }

  /** They stand inside the plot, which has no margin to spare. */
  showTitles() {
    const { left, top, width, height } = this.area;
    const places = [`top: ${top + height}px; left: ${left + width / 2}px`, `top: ${top}px; left: ${left}px`];
    AXES.forEach((name, index) => {
      const { title = "" } = this.figure[name];
      setText(this.titles[index], title);
      if (title) setAttributes(this.titles[index], { style: places[index] });
    });
  }

  redraw() {
    this.settled = null;
    if (this.figure !== BLANK) this.draw();
  }

  draw() {
    if (!this.width || !this.height) return;
    show(this.reset, this.zoomed.x || this.zoomed.y);
    const moved = this.fitAxes();
    const unchanged = !moved && !this.live && this.settled && same(this.figure, this.settled);
    const onCanvas = !plotlyLoaded || this.live;
    if (plotlyLoaded && !unchanged && (!this.live || moved || !this.settled)) {
      // During a drag the old curve stays beneath, as a faint "before".
      this.settle(this.live && this.settled ? { ...this.figure, traces: this.settled.traces } : this.figure);
    }
    if (onCanvas) this.paintCanvas();
    this.element.classList.toggle("live", onCanvas);
    if (moved || !this.live || this.figure.zones !== this.zonesDrawn) {
      this.zonesDrawn = this.figure.zones;
      drawZones(this.zones, this);
      this.showTitles();
    }
    for (const listener of this.onMap) listener();
  }

  fitAxes() {
    let moved = false;
    clearTimeout(this.timer);
    for (const name of AXES) {
      const current = this.ranges[name];
      const next =
        this.zoomed[name] || (this.held && current)
          ? current
          : nextRange(this.figure[name], current, this.live);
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

  /** @param {"x" | "y"} name */
  axisLayout(name) {
    const axis = this.figure[name];
    const range = this.ranges[name] ?? [0, 1];
    const pixels = (name === "x" ? this.area.width : this.area.height) / scale;
    return {
      ...configuration.layout[`${name}axis`],
      type: axis.log ? "log" : "linear",
      range: [...range],
      dtick: this.zoomed[name] ? undefined : tickStep(axis, range, pixels),
      ...(axis.marks &&
        !axis.log &&
        !this.zoomed[name] &&
        ticksAt(axis.marks, name === "x" ? pixels : 2 * pixels)),
      nticks: Math.max(3, Math.round(pixels / (name === "x" ? 75 : 26))),
      tickformat: axis.log ? "~r" : undefined,
      ticksuffix: axis.suffix,
      tickprefix: axis.prefix,
      showtickprefix: "first",
      showticksuffix: "all",
      gridcolor: colour("grid"),
      zerolinecolor: colour("line"),
    };
  }

  /** @param {Figure} figure */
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
    const first = !this.graph.on;
    Plotly.react(
      this.graph,
      figure.traces.flatMap((trace) => plotlyTraces(trace, Boolean(figure.y.suffix))),
      layout,
      {
        displayModeBar: false,
        doubleClick: false,
        showTips: false,
      },
    );
    this.settled = figure;
    if (first) this.followZoom();
  }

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
