// Give the theme's colours and font size to painters that cannot use CSS, such as those of a canvas.

import { make } from "./dom.mjs";

const NORMAL_TYPE_PX = 16;
/** @type {Map<string, string>} */
const colours = new Map();
/** @type {(() => void)[]} */
const listeners = [];
const swatch = document.body.appendChild(make("span", { hidden: "" }));
const measureScale = () =>
  Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / NORMAL_TYPE_PX;

/** The font size divided by the normal one. Lines, margins and handles grow with it. */
export let scale = measureScale();

/**
 * Returns the present value of one of the theme's colours, as "rgb(…)" or "rgba(…)".
 * @param {string} name a CSS variable, without its dashes
 */
export function colour(name) {
  if (!colours.has(name)) {
    swatch.style.color = `var(--${name})`;
    colours.set(name, getComputedStyle(swatch).color);
  }
  return colours.get(name) ?? "";
}

/**
 * Returns the red, green and blue of one of the theme's colours, from 0 to 255, then any alpha, from 0 to 1.
 * @param {string} name
 */
export const colourChannels = (name) => (colour(name).match(/[\d.]+/g) ?? []).map(Number);

/** @param {() => void} listener called when the colours or the type size may have changed */
export const onRestyle = (listener) => listeners.push(listener);

function restyle() {
  colours.clear();
  scale = measureScale();
  for (const listener of listeners) listener();
}

// The theme and projector mode are attributes of <html>.
new MutationObserver(restyle).observe(document.documentElement, { attributes: true });
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", restyle);
addEventListener("resize", () => {
  if (measureScale() !== scale) restyle();
});
