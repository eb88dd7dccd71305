// The shapes of roots on the plane: a cross for a pole, and a ring for a zero.

import { scale } from "../core/theme.mjs";

/**
 * @param {string} kind "poles" or "zeros"
 * @param {Point} pixel
 * @param {number} radius at normal type size
 * @returns {string} path data
 */
export function glyph(kind, [x, y], radius) {
  const r = radius * scale;
  if (kind === "zeros") return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
  const arm = 0.85 * r;
  return `M${x - arm} ${y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}`;
}
