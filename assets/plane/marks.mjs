// Marks that other panels put on the plane: rounded or pinned roots, sections, arrows.
import { makeSvg, setAttributes } from "../core/dom.mjs";
import { clamp } from "../core/math.mjs";
import { scale } from "../core/theme.mjs";
import { glyph } from "./glyphs.mjs";
import { toScreen } from "./viewport.mjs";

// Browsers draw coordinates past this slowly or wrongly.
const FAR_PX = 1e5;
// An arrow stops this far short of its target. Its head is this long, and half as wide as this share of that.
const ARROW_GAP_PX = 7;
const ARROW_HEAD_PX = 7;
const BARB_SPREAD = 0.4;

export const markLayer = makeSvg("g", { "aria-hidden": true });

/**
 * Returns the path data of an arrow between two pixels, or nothing if they are too close.
 * @param {Point} from
 * @param {Point} to
 */
function arrow([x0, y0], [x, y]) {
  const length = Math.hypot(x - x0, y - y0);
  const gap = ARROW_GAP_PX * scale;
  const head = ARROW_HEAD_PX * scale;
  if (length < 2 * gap) return "";
  const [ux, uy] = [(x - x0) / length, (y - y0) / length];
  const [tipX, tipY] = [x - gap * ux, y - gap * uy];
  const barb = (/** @type {number} */ side) =>
    `${tipX - head * (ux + side * uy)} ${tipY - head * (uy - side * ux)}`;
  return `M${x0} ${y0}L${tipX} ${tipY}M${barb(BARB_SPREAD)}L${tipX} ${tipY}L${barb(-BARB_SPREAD)}`;
}

/**
 * For each shape, the path data that one of a mark's points adds. Arrows all end at the mark's last point.
 * @type {Record<PlaneMark["shape"], (pixel: Point, last: Point) => string>}
 */
const SHAPES = {
  poles: (pixel) => glyph("poles", pixel, 5.5),
  zeros: (pixel) => glyph("zeros", pixel, 5),
  halos: (pixel) => glyph("zeros", pixel, 13),
  arrows: arrow,
  "bold-poles": (pixel) => glyph("poles", pixel, 8),
  "bold-zeros": (pixel) => glyph("zeros", pixel, 7.5),
  "fine-poles": (pixel) => glyph("poles", pixel, 4.5),
  "fine-zeros": (pixel) => glyph("zeros", pixel, 4),
  path: (pixel) => `L${pixel.join(" ")}`,
};

/**
 * @param {PlaneMark[]} marks
 */
export function drawMarks(marks) {
  while (markLayer.children.length > marks.length) markLayer.lastChild?.remove();
  marks.forEach(({ shape, points, colour }, index) => {
    const pixels = points.map(
      (point) => /** @type {Point} */ (toScreen(point).map((at) => clamp(at, -FAR_PX, FAR_PX))),
    );
    const last = pixels[pixels.length - 1];
    const parts = pixels.map((pixel) => SHAPES[shape](pixel, last));
    // A line through the points has to start with a move.
    const d = parts.join("").replace(/^L/, "M");
    const path = markLayer.children[index] ?? markLayer.appendChild(makeSvg("path"));
    setAttributes(path, { d, class: `mark mark-${shape}`, style: `color: var(--${colour})` });
  });
}
