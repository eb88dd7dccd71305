// Marks that other panels put on the plane: rounded or pinned roots, sections, arrows.
import { makeSvg, setAttributes } from "../core/dom.mjs";
import { scale } from "../core/theme.mjs";
import { glyph } from "./glyphs.mjs";
import { clamp, toScreen } from "./viewport.mjs";

const FAR_PX = 1e5;
export const markLayer = makeSvg("g", { "aria-hidden": true });

/**
 * @param {Point} from
 * @param {Point} to
 */
function arrow([x0, y0], [x, y]) {
  const length = Math.hypot(x - x0, y - y0);
  const [gap, head] = [7 * scale, 7 * scale];
  if (length < 2 * gap) return "";
  const [ux, uy] = [(x - x0) / length, (y - y0) / length];
  const [tipX, tipY] = [x - gap * ux, y - gap * uy];
  const barb = (/** @type {number} */ side) =>
    `${tipX - head * (ux + side * uy)} ${tipY - head * (uy - side * ux)}`;
  return `M${x0} ${y0}L${tipX} ${tipY}M${barb(0.4)}L${tipX} ${tipY}L${barb(-0.4)}`;
}

/** @type {Record<PlaneMark["shape"], (pixel: Point, last: Point) => string>} */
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
    const d = pixels
      .map((pixel) => SHAPES[shape](pixel, pixels[pixels.length - 1]))
      .join("")
      .replace(/^L/, "M");
    const path = markLayer.children[index] ?? markLayer.appendChild(makeSvg("path"));
    setAttributes(path, { d, class: `mark mark-${shape}`, style: `color: var(--${colour})` });
  });
}
