// The CSS variables, for painters that cannot read CSS themselves.
import { make } from "./dom.mjs";

const NORMAL_TYPE_PX = 16;
/** @type {Map<string, string>} */
const colours = new Map();
/** @type {(() => void)[]} */
const listeners = [];
const swatch = document.body.appendChild(make("span", { hidden: "" }));
const measure = () => Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / NORMAL_TYPE_PX;

/** Type size over normal: lines, margins and handles grow with it. */
export let scale = measure();

/** @param {string} name a CSS variable, without its dashes */
export function colour(name) {
  if (!colours.has(name)) {
    swatch.style.color = `var(--${name})`;
    colours.set(name, getComputedStyle(swatch).color);
  }
  return colours.get(name) ?? "";
}

/** @param {() => void} listener */
export const onRestyle = (listener) => listeners.push(listener);

function restyle() {
  colours.clear();
  scale = measure();
  for (const listener of listeners) listener();
}

new MutationObserver(restyle).observe(document.documentElement, { attributes: true });
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", restyle);
addEventListener("resize", () => measure() !== scale && restyle());
