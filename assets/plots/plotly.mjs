// Load Plotly from the copy that Dash serves. Until it arrives the canvases paint alone.
import { make, one } from "../core/dom.mjs";

const src =
  JSON.parse(one("#_dash-config").textContent ?? "").plotlyjs_url ??
  "_dash-component-suites/plotly/package_data/plotly.min.js";

export let plotlyLoaded = false;

/** @type {Promise<void>} */
export const plotlyReady = new Promise((resolve) => {
  const script = make("script", { src });
  script.addEventListener("load", () => {
    plotlyLoaded = true;
    resolve();
  });
  document.head.append(script);
});
