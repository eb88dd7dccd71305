// Draw the handles by which roots are picked up, and find the one under the pointer. Roots of one kind in one
// place form a "stack", and share a handle. A root that is out of view is "away", and its handle waits at the
// edge.

import { makeSvg, setAttributes, setText } from "../core/dom.mjs";
import { distance } from "../core/math.mjs";
import { mayTouch } from "../core/stage.mjs";
import { doc } from "../core/state.mjs";
import { scale } from "../core/theme.mjs";
import { glyph } from "./glyphs.mjs";
import { describe, nameOf, singular, stacks } from "./roots.mjs";
import { inView, size, svg, toScreen } from "./viewport.mjs";

/** @typedef {import("./roots.mjs").Stack} Stack */
/**
 * The elements of one stack: its handle, the label with its count, and the state that they were drawn for.
 * @typedef {{handle: SVGElement, label: SVGElement, state: unknown[]}} Entry
 */

export const HIT_RADIUS_PX = 23;
// The handle of a root that is away stands this far inside the edge.
const EDGE_PX = 14;
const GLYPH_PX = 8;
const AWAY_GLYPH_PX = 4.5;
// With more stacks than this, glyphs shrink so that they can be told apart.
const CROWD = 48;

const handleLayer = makeSvg("g");
const countLayer = makeSvg("g", { "aria-hidden": true });
export const handles = makeSvg("g", {}, handleLayer, countLayer);

/** @type {Map<string, Entry>} By the name of the root, such as "pole0". */
const drawn = new Map();

/**
 * Returns the pixel at which a root is shown: its own or, if it is away, one at the edge in its direction.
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
 * Returns a tiny distance in pixels that breaks ties: the selected root wins, and then a pole.
 * @param {Stack} stack
 */
function headStart(stack) {
  if (nameOf(stack) === doc.selected) return 0.02;
  return stack.kind === "poles" ? 0.01 : 0;
}

/**
 * Returns the nearest root within reach of a pixel, with its distance as `gap`. A root that the lesson's step
 * does not let move is `locked`, and is chosen only if no other is within reach.
 * @param {Point} pixel
 */
export function rootAt(pixel) {
  const reached = stacks()
    .map((stack) => {
      const { pixel: place, away } = shownAt(stack.at);
      return {
        ...stack,
        away,
        locked: !mayTouch(stack.kind),
        gap: distance(place, pixel) - headStart(stack),
      };
    })
    .filter(({ gap }) => gap <= HIT_RADIUS_PX * scale);
  return reached.sort((a, b) => Number(a.locked) - Number(b.locked) || a.gap - b.gap).at(0);
}

/**
 * @param {import("./roots.mjs").Root} root
 * @returns {Entry}
 */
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
  const entry = { handle, label: makeSvg("text", { class: `count ${root.kind}` }), state: [] };
  handleLayer.append(handle);
  countLayer.append(entry.label);
  drawn.set(nameOf(root), entry);
  return entry;
}

/** @param {Stack[]} present */
function removeOthers(present) {
  const names = new Set(present.map(nameOf));
  for (const [name, { handle, label }] of drawn) {
    if (names.has(name)) continue;
    drawn.delete(name);
    handle.remove();
    label.remove();
  }
}

/** @param {number} count of stacks */
function glyphRadius(count) {
  if (count > 4 * CROWD) return 3.5;
  return count > CROWD ? 5.5 : GLYPH_PX;
}

/**
 * Draws the arrowhead that points from a handle at the edge towards its root.
 * @param {Element} arrow
 * @param {Point} pixel
 */
function drawAwayArrow(arrow, pixel) {
  const heading = (Math.atan2(pixel[1] - size.height / 2, pixel[0] - size.width / 2) * 180) / Math.PI;
  setAttributes(arrow, {
    d: "M8-4l4 4-4 4",
    transform: `translate(${pixel}) rotate(${heading}) scale(${scale})`,
  });
}

/**
 * Writes "×2" next to a stack of two. It goes on the right, unless the edge is too close.
 * @param {Element} label
 * @param {Stack} stack
 * @param {Point} pixel
 */
function drawCount(label, { kind, count }, [x, y]) {
  const dx = x > size.width - 40 * scale ? -30 : 10;
  // A pole's count goes above and a zero's below, since the two may share a place.
  const dy = kind === "poles" ? -15 : 15;
  setAttributes(label, { x: x + dx * scale, y: y + dy * scale });
  setText(label, count > 1 ? `×${count}` : "");
}

/**
 * @param {Entry} entry
 * @param {Stack} stack
 * @param {{selected: boolean, locked: boolean, radius: number}} look
 */
function drawStack({ handle, label }, stack, { selected, locked, radius }) {
  const { pixel, away } = shownAt(stack.at);
  let classes = `handle ${stack.kind}`;
  if (selected) classes += " selected";
  if (away) classes += " away";
  if (radius < GLYPH_PX) classes += " small";
  setAttributes(handle, {
    class: classes,
    "data-re": stack.at[0],
    "data-im": stack.at[1],
    "data-count": stack.count,
    "aria-disabled": locked,
    "aria-label": describe(stack, stack.count) + (away ? ", out of view" : ""),
  });
  // The parts are placed by coordinates, because a changed transform makes the browser regroup the page's
  // layers, which is slow. Only the rarely shown arrow has one.
  const [hit, mark, arrow] = handle.children;
  setAttributes(hit, { cx: pixel[0], cy: pixel[1], r: HIT_RADIUS_PX * scale });
  setAttributes(mark, { d: glyph(stack.kind, pixel, away ? AWAY_GLYPH_PX : radius) });
  if (away) {
    drawAwayArrow(arrow, pixel);
  } else {
    setAttributes(arrow, { d: "" });
    arrow.removeAttribute("transform");
  }
  drawCount(label, stack, pixel);
}

/** Brings the handles up to date with the document. It redraws only those that have changed. */
export function drawHandles() {
  const hadFocus = handleLayer.contains(document.activeElement);
  const present = stacks();
  removeOthers(present);
  const radius = glyphRadius(present.length);
  const view = [toScreen([0, 0]), toScreen([1, 1]), size.width, size.height, radius, scale].join();
  const isLocked = { zeros: !mayTouch("zeros"), poles: !mayTouch("poles") };
  for (const stack of present) {
    const entry = drawn.get(nameOf(stack)) ?? create(stack);
    const selected = nameOf(stack) === doc.selected;
    const locked = isLocked[stack.kind];
    // A root that has not moved keeps the very same `at` array, so === is enough to compare it.
    const state = [stack.at, stack.count, selected, locked, view];
    if (state.every((part, index) => part === entry.state[index])) continue;
    entry.state = state;
    drawStack(entry, stack, { selected, locked, radius });
  }
  if (hadFocus && !handleLayer.contains(document.activeElement)) focusSelected();
}

/** Gives the focus to the selected root's handle, or to the plane if there is none. */
export function focusSelected() {
  (drawn.get(doc.selected)?.handle ?? svg).focus({ preventScroll: true });
}
