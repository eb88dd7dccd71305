// Handles on a plot, such as the roots in the s-plane and the corners of a mask. Each follows the pointer at
// once, and sends its place to an action on the server, which answers with the changes to the document.

import { ask, newestWins } from "../core/actions.mjs";
import { ARROWS, make, makeSvg, setAttributes } from "../core/dom.mjs";
import { clamp } from "../core/math.mjs";
import { clearMessages, complain } from "../core/messages.mjs";
import { mayTouch } from "../core/stage.mjs";
import { beginGesture, change, endGesture } from "../core/state.mjs";
import { plots } from "./plot.mjs";

// How far an arrow key moves a handle, without Shift and with it.
const KEY_PX = 4;
const FINE_KEY_PX = 1;
const GLYPHS = {
  poles: "M-6-6l12 12m0-12l-12 12",
  zeros: "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0",
  grip: "M-5-5h10v10h-10Z",
};

/**
 * Adds a handle to a plot. Returns its element, and the function that updates it from a later figure.
 * @param {import("./plot.mjs").Plot} plot
 * @param {Handle} first
 */
function create(plot, first) {
  const glyph = makeSvg("svg", { viewBox: "-22 -22 44 44" }, makeSvg("path", { d: GLYPHS[first.shape] }));
  const element = make("div", { class: `plot-handle ${first.shape}`, tabindex: 0, role: "button" }, glyph);
  let handle = first;
  let held = false;
  // Its place in the plot, in pixels.
  let x = 0;
  let y = 0;

  /** @type {(across: number, down: number) => void} */
  const place = (across, down) => {
    const { left, top, width, height } = plot.area;
    x = clamp(across, left, left + width);
    y = clamp(down, top, top + height);
    element.style.translate = `${x}px ${y}px`;
  };
  const send = newestWins(async () => {
    const { changes = {}, error } = await ask(handle.action, {
      name: handle.name,
      x: plot.valueAtX(x),
      y: plot.valueAtY(y),
    });
    if (error) complain(error);
    else clearMessages();
    change(changes);
  });
  /** @type {Promise<void> | null} */
  let sending = null;
  /** @type {(across: number, down: number) => void} */
  const moveTo = (across, down) => {
    if (!mayTouch(handle.shape)) return;
    held = true;
    plot.held = true;
    beginGesture();
    place(across, handle.upright ? down : y);
    sending = send();
  };
  /** Ends the gesture once the last place has been answered, unless the handle has moved again by then. */
  const release = async () => {
    const last = sending;
    await last;
    if (!held || sending !== last) return;
    held = false;
    plot.held = false;
    endGesture();
  };

  element.addEventListener("pointerdown", (down) => {
    const [dx, dy] = [x - down.clientX, y - down.clientY];
    element.setPointerCapture(down.pointerId);
    element.onpointermove = (event) => moveTo(event.clientX + dx, event.clientY + dy);
  });
  element.addEventListener("lostpointercapture", () => {
    element.onpointermove = null;
    release();
  });
  element.addEventListener("keydown", ({ key, shiftKey }) => {
    const direction = ARROWS[key];
    const step = shiftKey ? FINE_KEY_PX : KEY_PX;
    if (direction) moveTo(x + step * direction[0], y + step * direction[1]);
  });
  for (const type of ["keyup", "blur"]) {
    element.addEventListener(type, () => {
      const isDragged = Boolean(element.onpointermove);
      if (!isDragged) release();
    });
  }

  /** @param {Handle} next */
  const update = (next) => {
    handle = next;
    setAttributes(element, {
      "aria-label": next.label,
      "data-name": next.name,
      "aria-disabled": !mayTouch(next.shape),
    });
    if (!held) place(plot.toPixel("x")(next.x), plot.toPixel("y")(next.y));
  };
  return { element: plot.element.appendChild(element), update };
}

for (const plot of plots.values()) {
  /** @type {Map<string, ReturnType<typeof create>>} */
  const drawn = new Map();
  plot.onMap.push(() => {
    // A "grip" moves a mask. A lesson's step never allows that, so it shows none.
    const handles = (plot.figure.handles ?? []).filter(({ shape }) => shape !== "grip" || mayTouch(shape));
    // To a screen reader, an image can hold no controls.
    setAttributes(plot.element, { role: handles.length ? "group" : "img" });
    for (const [name, { element }] of drawn) {
      if (handles.some((each) => each.name === name)) continue;
      drawn.delete(name);
      element.remove();
    }
    for (const handle of handles) {
      if (!drawn.has(handle.name)) drawn.set(handle.name, create(plot, handle));
      drawn.get(handle.name)?.update(handle);
    }
  });
}
