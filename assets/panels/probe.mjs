// The probe's markers, on the plane and on the frequency plots. Each follows the pointer at once.
import { make, makeSvg, setAttributes, show } from "../core/dom.mjs";
import { BOUNDS } from "../core/generated.mjs";
import { isStaged, mayTouch } from "../core/stage.mjs";
import { beginGesture, change, differs, doc, endGesture, watch } from "../core/state.mjs";
import { scale } from "../core/theme.mjs";
import { HIT_RADIUS_PX } from "../plane/handles.mjs";
import { afterDraw, overlay } from "../plane/plane.mjs";
import { grabbers } from "../plane/pointer.mjs";
import { fromPolar, toPolar } from "../plane/roots.mjs";
import { clamp, distance, toPlane, toScreen, unit } from "../plane/viewport.mjs";
import { BLANK, plots } from "../plots/plot.mjs";

// The circle holds the probe until it is pulled this far off.
const HOLD_PX = 22;
const SNAP_PX = 4;

const active = () => doc.probe && (doc.tab === "response" || isStaged());
const place = () => toScreen(fromPolar(doc.probe_r, 180 * doc.probe_at));
const rounded = (/** @type {number} */ value) => Number(value.toPrecision(4));

const marker = overlay.appendChild(makeSvg("circle", { id: "probe-marker" }));
afterDraw.push(() => {
  const [cx, cy] = active() ? place() : [0, 0];
  setAttributes(marker, { cx, cy, r: active() ? 6.5 * scale : 0 });
});

grabbers.push((from) => {
  const [x, y] = place();
  if (!active() || !mayTouch("probe") || distance(from, [x, y]) > HIT_RADIUS_PX * scale) return null;
  return (pixel) => {
    const [radius, degrees] = toPolar(toPlane([pixel[0] + x - from[0], pixel[1] + y - from[1]]));
    const eighth = 45 * Math.round(degrees / 45);
    const close = (Math.abs(degrees - eighth) * Math.PI * radius * unit()) / 180 < SNAP_PX;
    const held = Math.abs(radius - 1) * unit() < HOLD_PX * scale;
    change({
      probe_at: rounded((close ? eighth : degrees) / 180),
      probe_r: held ? 1 : rounded(clamp(radius, BOUNDS.probe_r.min, BOUNDS.probe_r.max)),
    });
  };
});

/**
 * Of the curve as it is drawn.
 * @param {Trace} trace
 * @param {number} at
 */
function heightAt({ x, y }, at) {
  const next = Math.max(
    1,
    x.findIndex((each) => each >= at - 1e-6 * Math.abs(at)),
  );
  const [from, to] = [y[next - 1] ?? y[next] ?? 0, y[next] ?? y[next - 1] ?? 0];
  return from + (to - from) * clamp((at - x[next - 1]) / (x[next] - x[next - 1] || 1), 0, 1);
}

for (const plot of [plots.get("magnitude"), plots.get("phase")]) {
  if (!plot) continue;
  const cursor = plot.element.appendChild(make("div", { class: "probe-cursor", hidden: "" }));
  const nyquist = () => plot.figure.x.range[1];
  const draw = () => {
    const visible = plot.figure !== BLANK && active() && doc.probe_r === 1;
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
  watch((previous) => differs(previous, "probe", "probe_at", "probe_r") && draw());
  cursor.addEventListener("pointerdown", (down) => {
    if (!mayTouch("probe")) return;
    cursor.setPointerCapture(down.pointerId);
    const box = cursor.getBoundingClientRect();
    const origin = plot.element.getBoundingClientRect().left + down.clientX - (box.left + box.width / 2);
    beginGesture();
    cursor.onpointermove = (event) =>
      change({ probe_at: rounded(plot.valueAtX(event.clientX - origin) / nyquist()) });
  });
  cursor.addEventListener("lostpointercapture", () => {
    cursor.onpointermove = null;
    endGesture();
  });
}
