// Say when Plotly has loaded. The page's head asks for it, and the canvases paint alone until it arrives.

import { one } from "../core/dom.mjs";
import { pause } from "../core/pace.mjs";

// The page waits for Plotly until this long after the start of the visit.
const WORTH_WAITING_MS = 5000;

export let plotlyLoaded = "Plotly" in window;

/** @type {Promise<void>} */
export const plotlyReady = new Promise((resolve) => {
  if (plotlyLoaded) resolve();
  one("#plotly").addEventListener("load", () => {
    plotlyLoaded = true;
    resolve();
  });
});

/**
 * Resolves once Plotly has loaded, or is no longer worth waiting for. Starting Plotly holds the page for most
 * of a second, which is better done before there is anything to drag.
 */
export const waitForPlotly = () => Promise.race([plotlyReady, pause(WORTH_WAITING_MS - performance.now())]);
