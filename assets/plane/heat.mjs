// Paint the heat map of |H|: a small image that the browser stretches smoothly under the plane. The server
// sends a "shade" for each pixel, which is one byte.

import { bytesOf } from "../core/dom.mjs";
import { colourChannels, onRestyle } from "../core/theme.mjs";
import { definePainter } from "../core/views.mjs";
import { afterDraw } from "./plane.mjs";
import { pixelsPerUnit, toScreen } from "./viewport.mjs";

// This shade is transparent. Lower ones have the zeros' colour, and higher ones the poles'.
const MIDDLE = 127;
// The opacity at either end.
const STRONGEST = 0.33;

/** Returns the colour of each shade, with its four bytes of RGBA as one number. */
function palette() {
  const low = colourChannels("zero");
  const high = colourChannels("pole");
  const entries = Array.from({ length: 256 }, (_, shade) => [
    ...(shade < MIDDLE ? low : high).slice(0, 3),
    (255 * STRONGEST * Math.abs(shade - MIDDLE)) / MIDDLE,
  ]);
  return new Uint32Array(Uint8ClampedArray.from(entries.flat()).buffer);
}

definePainter("heat", (element) => {
  const canvas = /** @type {HTMLCanvasElement} */ (element);
  /** @type {Payload} */
  let map = null;
  /** @type {Uint32Array | null} */
  let colours = null;
  const position = () => {
    if (!map || canvas.hidden) return;
    const [x, y] = toScreen(map.corner);
    canvas.style.transform = `translate(${x}px,${y}px) scale(${(map.width * pixelsPerUnit()) / map.points})`;
  };
  const draw = () => {
    if (!map) return;
    colours ??= palette();
    const shades = bytesOf(map.shades);
    const pixels = new Uint32Array(shades.length);
    for (let index = 0; index < shades.length; index++) pixels[index] = colours[shades[index]];
    if (canvas.width !== map.points) Object.assign(canvas, { width: map.points, height: map.points });
    canvas
      .getContext("2d")
      ?.putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), map.points), 0, 0);
    position();
  };
  afterDraw.push(position);
  onRestyle(() => {
    colours = null;
    draw();
  });
  return (payload) => {
    map = payload;
    draw();
  };
});
