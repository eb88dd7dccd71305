// Load Plotly from the copy that Dash serves. Until it arrives the canvases paint alone.
import { make, one } from "../core/dom.mjs";

const src =
  JSON.parse(one("#_dash-config").textContent ?? "").plotlyjs_url ??
  "_dash-component-suites/plotly/package_data/plotly.min.js";

export let plotlyLoaded = false;

// Starting Plotly holds the page for a second or so. It is fetched at once, and run once the plane is on screen.
document.head.append(make("link", { rel: "preload", as: "script", href: src }));
const script = make("script", { src });

/** @type {Promise<void>} */
export const plotlyReady = new Promise((resolve) => {
  script.addEventListener("load", () => {
    plotlyLoaded = true;
    resolve();
  });
});

export function startPlotly() {
  // A timer set in an animation frame fires after that frame has been painted.
  requestAnimationFrame(() => setTimeout(() => document.head.append(script)));
}
