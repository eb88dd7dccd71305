// The roots that can be picked up, and markers for those out of view.
import { makeSvg, setAttributes, setText } from "../core/dom.mjs";
import { mayTouch } from "../core/stage.mjs";
import { doc } from "../core/state.mjs";
import { scale } from "../core/theme.mjs";
import { glyph } from "./glyphs.mjs";
import { describe, nameOf, singular, stacks } from "./roots.mjs";
import { distance, inView, size, svg, toScreen } from "./viewport.mjs";

export const HIT_RADIUS_PX = 23;
const EDGE_PX = 14;
// With more places than this, glyphs shrink so that they can be told apart.
const CROWD = 48;

const handleLayer = makeSvg("g");
const countLayer = makeSvg("g", { "aria-hidden": true });
export const handles = makeSvg("g", {}, handleLayer, countLayer);

/** @type {Map<string, {handle: SVGElement, label: SVGElement, drawn: unknown[]}>} */
const drawn = new Map();

/**
 * Where a root is shown: in place, or on the edge in its direction.
 * @param {Point} at
 * @returns {{pixel: Point, away: boolean}}
 */
function shownAt(at) {
  const pixel = toScreen(at);
  if (inView(pixel)) return { pixel, away: false };
  const [halfWidth, halfHeight] = [size.width / 2, size.height / 2];
  const [dx, dy] = [pixel[0] - halfWidth, pixel[1] - halfHeight];
  const share = Math.min(
    (halfWidth - EDGE_PX * scale) / Math.abs(dx),
    (halfHeight - EDGE_PX * scale) / Math.abs(dy),
  );
  return { pixel: [halfWidth + share * dx, halfHeight + share * dy], away: true };
}

/**
 * The nearest root within reach of a pixel. Of two in one place, the selected one or else the pole.
 * One that the step holds fast is `locked`, and comes last.
 * @param {Point} pixel
 */
export function rootAt(pixel) {
  const reached = stacks()
    .map((stack) => {
      const { pixel: place, away } = shownAt(stack.at);
      const favour = nameOf(stack) === doc.selected ? 0.02 : stack.kind === "poles" ? 0.01 : 0;
      return { ...stack, away, locked: !mayTouch(stack.kind), gap: distance(place, pixel) - favour };
    })
    .filter(({ gap }) => gap <= HIT_RADIUS_PX * scale);
  return reached.sort((a, b) => Number(a.locked) - Number(b.locked) || a.gap - b.gap).at(0);
}

/** @param {import("./roots.mjs").Root} root */
function create(root) {
  const attributes = {
    tabindex: 0,
    role: "button",
    "aria-roledescription": "movable root",
    "data-name": nameOf(root),
  };
  const parts = [
    makeSvg("circle", { class: "hit" }),
    makeSvg("path", { class: "glyph" }),
    makeSvg("path", { class: "pointer" }),
  ];
  const handle = makeSvg("g", { ...attributes, "data-root": singular(root.kind) }, ...parts);
  const entry = { handle, label: makeSvg("text", { class: `count ${root.kind}` }), drawn: [] };
  handleLayer.append(handle);
  countLayer.append(entry.label);
  drawn.set(nameOf(root), entry);
  return entry;
}

export function drawHandles() {
  const hadFocus = handleLayer.contains(document.activeElement);
  const present = stacks();
  const names = new Set(present.map(nameOf));
  for (const [name, { handle, label }] of drawn) {
    if (names.has(name)) continue;
    drawn.delete(name);
    handle.remove();
    label.remove();
  }
  const radius = present.length > 4 * CROWD ? 3.5 : present.length > CROWD ? 5.5 : 8;
  const view = [toScreen([0, 0]), toScreen([1, 1]), size.width, size.height, radius, scale].join();
  const isLocked = { zeros: !mayTouch("zeros"), poles: !mayTouch("poles") };
  for (const stack of present) {
    const entry = drawn.get(nameOf(stack)) ?? create(stack);
    const selected = nameOf(stack) === doc.selected;
    const locked = isLocked[stack.kind];
    const state = [stack.at, stack.count, selected, locked, view];
    if (state.every((part, index) => part === entry.drawn[index])) continue;
    entry.drawn = state;
    const { pixel, away } = shownAt(stack.at);
    const [hit, mark, pointer] = entry.handle.children;
    const heading = (Math.atan2(pixel[1] - size.height / 2, pixel[0] - size.width / 2) * 180) / Math.PI;
    setAttributes(entry.handle, {
      class: `handle ${stack.kind}${selected ? " selected" : ""}${away ? " away" : ""}${radius < 8 ? " small" : ""}`,
      "data-re": stack.at[0],
      "data-im": stack.at[1],
      "data-count": stack.count,
      "aria-disabled": locked,
      "aria-label": describe(stack, stack.count) + (away ? ", out of view" : ""),
    });
    // By coordinates: a transform on each handle would have the browser sort the page into layers at every move.
    setAttributes(hit, { cx: pixel[0], cy: pixel[1], r: HIT_RADIUS_PX * scale });
    setAttributes(mark, { d: glyph(stack.kind, pixel, away ? 4.5 : radius) });
    setAttributes(pointer, { d: away ? "M8-4l4 4-4 4" : "" });
    if (away) setAttributes(pointer, { transform: `translate(${pixel}) rotate(${heading}) scale(${scale})` });
    else pointer.removeAttribute("transform");
    // A pole's count goes above and a zero's below, since the two may share a place.
    const side = pixel[0] > size.width - 40 * scale ? -30 : 10;
    setAttributes(entry.label, {
      x: pixel[0] + side * scale,
      y: pixel[1] + (stack.kind === "poles" ? -15 : 15) * scale,
    });
    setText(entry.label, stack.count > 1 ? `×${stack.count}` : "");
  }
  if (hadFocus && !handleLayer.contains(document.activeElement)) focusSelected();
}

export function focusSelected() {
  (drawn.get(doc.selected)?.handle ?? svg).focus({ preventScroll: true });
}
