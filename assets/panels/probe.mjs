// Draw and drag the probe, the point of the plane at which H is explained. It is a marker on the plane, and a
// cursor on each frequency plot. Its angle, `probe_at`, is in half turns, which is a fraction of Nyquist.

import { make, makeSvg, setAttributes, show } from "../core/dom.mjs";
import { BOUNDS } from "../core/generated.mjs";
import { clamp, distance } from "../core/math.mjs";
import { isStaged, mayTouch } from "../core/stage.mjs";
import { beginGesture, change, differs, doc, endGesture, watch } from "../core/state.mjs";
import { scale } from "../core/theme.mjs";
import { HIT_RADIUS_PX } from "../plane/handles.mjs";
import { afterDraw, overlay } from "../plane/plane.mjs";
import { grabbers } from "../plane/pointer.mjs";
import { fromPolar, toPolar } from "../plane/roots.mjs";
import { pixelsPerUnit, toPlane, toScreen } from "../plane/viewport.mjs";
import { BLANK, plots } from "../plots/plot.mjs";

// The circle holds the probe until it is pulled this far off.
const HOLD_PX = 22;
// It snaps to a multiple of 45° from this near.
const SNAP_PX = 4;
const MARKER_PX = 6.5;
// A curve's frequencies may come as 32-bit floats, so they are compared to this relative error.
const FLOAT_TOLERANCE = 1e-6;

const isShown = () => doc.probe && (doc.tab === "response" || isStaged());
const markerPixel = () => toScreen(fromPolar(doc.probe_r, 180 * doc.probe_at));
const round = (/** @type {number} */ value) => Number(value.toPrecision(4));

const marker = overlay.appendChild(makeSvg("circle", { id: "probe-marker" }));
afterDraw.push(() => {
  const [cx, cy] = isShown() ? markerPixel() : [0, 0];
  setAttributes(marker, { cx, cy, r: isShown() ? MARKER_PX * scale : 0 });
});

grabbers.push((from) => {
  const [x, y] = markerPixel();
  if (!isShown() || !mayTouch("probe") || distance(from, [x, y]) > HIT_RADIUS_PX * scale) return null;
  return (pixel) => {
    const [radius, degrees] = toPolar(toPlane([pixel[0] + x - from[0], pixel[1] + y - from[1]]));
    const eighth = 45 * Math.round(degrees / 45);
    const isNearEighth = (Math.abs(degrees - eighth) * Math.PI * radius * pixelsPerUnit()) / 180 < SNAP_PX;
    const isOnCircle = Math.abs(radius - 1) * pixelsPerUnit() < HOLD_PX * scale;
    change({
      probe_at: round((isNearEighth ? eighth : degrees) / 180),
      probe_r: isOnCircle ? 1 : round(clamp(radius, BOUNDS.probe_r.min, BOUNDS.probe_r.max)),
    });
  };
});

/**
 * Returns the height of a curve as it is drawn, straight between its points. At a gap it takes the other end.
 * @param {Trace} trace
 * @param {number} at
 */
function heightAt({ x, y }, at) {
  const reached = x.findIndex((each) => each >= at - FLOAT_TOLERANCE * Math.abs(at));
  const right = Math.max(1, reached);
  const left = right - 1;
  const from = y[left] ?? y[right] ?? 0;
  const to = y[right] ?? y[left] ?? 0;
  return from + (to - from) * clamp((at - x[left]) / (x[right] - x[left] || 1), 0, 1);
}

/** @param {import("../plots/plot.mjs").Plot} plot */
function addCursor(plot) {
  const cursor = plot.element.appendChild(make("div", { class: "probe-cursor", hidden: "" }));
  const nyquist = () => plot.figure.x.range[1];
  const draw = () => {
    const visible = plot.figure !== BLANK && isShown() && doc.probe_r === 1;
    if (!visible) return show(cursor, false);
    // A real filter's plot has no negative half: there the probe shows as its mirror image.
    const at = plot.figure.x.range[0] < 0 ? doc.probe_at : Math.abs(doc.probe_at);
    const { left, top, width, height } = plot.area;
    const x = plot.toPixel("x")(at * nyquist());
    show(cursor, x >= left - 1 && x <= left + width + 1);
    cursor.classList.toggle("mirrored", at !== doc.probe_at);
    const level = heightAt(plot.figure.traces[plot.figure.traces.length - 1], at * nyquist());
    const dot = clamp(plot.toPixel("y")(level) - top, 0, height);
    setAttributes(cursor, {
      style: `top: ${top}px; height: ${height}px; translate: ${x}px; --dot: ${dot}px`,
    });
  };
  plot.onMap.push(draw);
  watch((previous) => {
    if (differs(previous, "probe", "probe_at", "probe_r")) draw();
  });
  cursor.addEventListener("pointerdown", (down) => {
    if (!mayTouch("probe")) return;
    cursor.setPointerCapture(down.pointerId);
    const box = cursor.getBoundingClientRect();
    // The plot's left edge, shifted by the pointer's offset from the cursor, so that the cursor does not
    // jump.
    const origin = plot.element.getBoundingClientRect().left + down.clientX - (box.left + box.width / 2);
    beginGesture();
    cursor.onpointermove = (event) =>
      change({ probe_at: round(plot.valueAtX(event.clientX - origin) / nyquist()) });
  });
  cursor.addEventListener("lostpointercapture", () => {
    cursor.onpointermove = null;
    endGesture();
  });
}

for (const plot of [plots.get("magnitude"), plots.get("phase")]) if (plot) addCursor(plot);
