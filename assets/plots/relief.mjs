// The Surface tab: |H| in dB over the plane, as a mesh on a canvas that the user can turn. It is painted from
// back to front, so it needs no graphics card.
//
// The mesh is polar: "rings" at some radii cross "rays" at some angles. The "rim" is the ring on the unit
// circle. A height, `up`, runs from 0 on the floor to 1 at the top.

import { ARROWS } from "../core/dom.mjs";
import { clamp } from "../core/math.mjs";
import { colour, colourChannels, onRestyle, scale } from "../core/theme.mjs";
import { definePainter } from "../core/views.mjs";

// The height from the floor to the top, where the circle's radius is 1.
const TALL = 1.35;
// The axes reach this many times as far as the mesh, and the picture is this many times as wide as it
// reaches.
const AXIS_REACH = 1.12;
const PICTURE_WIDTH = 2.3;
// The room beside the picture for the scale of heights, and that scale's step.
const SCALE_ROOM_PX = 100;
const SCALE_STEP_DB = 20;
// The circle on the floor has this many sides, each about 2π / 48 = 1 / 7.64 radians long.
const CIRCLE_SIDES = 48;
const SIDES_PER_RADIAN = 7.64;
// These four are in radians.
const TURN_PER_PX = 0.008;
const TURN_PER_KEY = 0.15;
const LOWEST_TILT = 0.1;
const HIGHEST_TILT = 1.5;
// The surface has a neutral colour at this height.
// It shades to the zeros' colour below, and the poles' above.
const NEUTRAL_HEIGHT = 0.65;
// The palette has a colour for each of these many steps of height and of light.
const LEVELS = 48;
const LIGHTS = 16;
// The rim's curve is painted as if it were this much nearer, so that the faces beside it do not cover it.
const RIM_NEARER = 0.2;

export const camera = { turn: -0.38, tilt: 0.5 };

/**
 * `levels` has the dB at each point, ring by ring. `heights` has the dB of the floor and of the top.
 * @typedef {{
 *   radii: number[], angles: number[], levels: number[], heights: Point, reach: number,
 *   roots: Record<RootKind, Point[]>,
 * }} Mesh
 */
/**
 * Gives x, y and depth.
 * @typedef {(re: number, im: number, up: number) => [number, number, number]} Project
 */
/**
 * With no width, a face.
 * @typedef {{corners: number[][], style: string, width: number, depth: number}} Piece
 */

/** Returns the colours of the surface, at the index `level * (LIGHTS + 1) + light`. */
function palette() {
  const low = colourChannels("zero");
  const neutral = colourChannels("wash");
  const high = colourChannels("pole");
  const colours = [];
  for (let level = 0; level <= LEVELS; level++) {
    const up = level / LEVELS;
    const isLow = up < NEUTRAL_HEIGHT;
    const end = isLow ? low : high;
    const share = isLow ? 1 - up / NEUTRAL_HEIGHT : (up - NEUTRAL_HEIGHT) / (1 - NEUTRAL_HEIGHT);
    const mixed = [0, 1, 2].map((k) => neutral[k] + share * (end[k] - neutral[k]));
    for (let light = 0; light <= LIGHTS; light++) {
      const brightness = 0.72 + (0.3 * light) / LIGHTS;
      colours.push(`rgb(${mixed.map((channel) => Math.round(brightness * channel))})`);
    }
  }
  return colours;
}

/**
 * Returns the projection for the present camera that fits the mesh into a canvas.
 * @param {Mesh} mesh
 * @param {number} width
 * @param {number} height
 * @returns {Project}
 */
function projection({ reach }, width, height) {
  const [cosTurn, sinTurn] = [Math.cos(camera.turn), Math.sin(camera.turn)];
  const [cosTilt, sinTilt] = [Math.cos(camera.tilt), Math.sin(camera.tilt)];
  const across = PICTURE_WIDTH * reach;
  const unit = Math.min(
    (width - SCALE_ROOM_PX * scale) / across,
    height / (across * sinTilt + TALL * cosTilt),
  );
  return (re, im, up) => {
    const depth = re * sinTurn + im * cosTurn;
    return [
      width / 2 + unit * (re * cosTurn - im * sinTurn),
      height / 2 - unit * (depth * sinTilt + (up - 0.5) * TALL * cosTilt),
      depth,
    ];
  };
}

/**
 * Starts a path through some pixels.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points
 */
function polyline(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

/**
 * Draws the floor, with its axes and the circle, and the scale of heights on a post at the far left.
 * @param {CanvasRenderingContext2D} pen
 * @param {Project} project
 * @param {Mesh} mesh
 */
function drawFloor(pen, project, { heights: [low, high], reach }) {
  Object.assign(pen, {
    strokeStyle: colour("line"),
    fillStyle: colour("muted"),
    lineWidth: 1,
    textAlign: "center",
  });
  const far = AXIS_REACH * reach;
  const post = (/** @type {number} */ up) =>
    project(-far * Math.cos(camera.turn), far * Math.sin(camera.turn), up);
  const circle = Array.from({ length: CIRCLE_SIDES + 1 }, (_, k) =>
    project(Math.cos(k / SIDES_PER_RADIAN), Math.sin(k / SIDES_PER_RADIAN), 0),
  );
  const realAxis = [project(-far, 0, 0), project(far, 0, 0)];
  const imaginaryAxis = [project(0, -far, 0), project(0, far, 0)];
  for (const line of [circle, realAxis, imaginaryAxis, [post(0), post(1)]]) {
    polyline(pen, line);
    pen.stroke();
  }
  pen.textAlign = "right";
  const lowestTick = SCALE_STEP_DB * Math.ceil(low / SCALE_STEP_DB);
  for (let level = lowestTick; level <= high; level += SCALE_STEP_DB) {
    const [x, y] = post((level - low) / (high - low));
    pen.fillText(`${level} dB`.replace("-", "−"), x - 5 * scale, y + 4 * scale);
  }
}

/**
 * Returns the index in the palette for one face, from its height and from how it slopes towards the light.
 * @param {Mesh} mesh
 * @param {number} ring
 * @param {number} ray
 * @param {number[]} ups the heights of its corners: the two on the inner ring, and then the two on the outer
 */
function faceShade({ radii, angles }, ring, ray, [a, b, c, d]) {
  const slopeOutwards = (c + d - a - b) / (radii[ring + 1] - radii[ring]);
  const slopeAround = (b + c - a - d) / ((angles[ray + 1] - angles[ray] || 1) * radii[ring + 1]);
  // The light comes from the left.
  const facing = angles[ray] + camera.turn;
  const light = 0.7 + 0.3 * Math.tanh(slopeOutwards * Math.cos(facing) - slopeAround * Math.sin(facing));
  return Math.round((LEVELS * (a + b + c + d)) / 4) * (LIGHTS + 1) + Math.round(LIGHTS * light);
}

/**
 * Returns the faces of the surface and the segments of the rim's curve, each with its depth.
 * @param {Project} project
 * @param {Mesh} mesh
 * @param {string[]} shades
 */
function piecesOf(project, mesh, shades) {
  const { radii, angles, levels } = mesh;
  const [low, high] = mesh.heights;
  const rays = angles.length;
  const ups = levels.map((level) => clamp((level - low) / (high - low), 0, 1));
  const points = radii.flatMap((r, ring) =>
    angles.map((angle, ray) => project(r * Math.cos(angle), r * Math.sin(angle), ups[ring * rays + ray])),
  );
  /** @type {Piece[]} */
  const pieces = [];
  /** @type {(corners: number[][], style: string, width?: number, nearer?: number) => void} */
  const add = (corners, style, width = 0, nearer = 0) => {
    const depth = corners.reduce((sum, corner) => sum + corner[2], 0) / corners.length - nearer;
    pieces.push({ corners, style, width, depth });
  };
  const rim = radii.indexOf(1);
  const isCutAtRim = rim === radii.length - 1;
  for (let ray = 0; ray < rays - 1; ray++) {
    for (let ring = 0; ring < radii.length - 1; ring++) {
      const first = ring * rays + ray;
      const indices = [first, first + 1, first + rays + 1, first + rays];
      const corners = indices.map((index) => points[index]);
      const cornerUps = indices.map((index) => ups[index]);
      add(corners, shades[faceShade(mesh, ring, ray, cornerUps)]);
    }
    const edge = points.slice(rim * rays + ray, rim * rays + ray + 2);
    add(edge, colour("curve"), 2.5 * scale, RIM_NEARER);
    if (isCutAtRim) {
      // The cut is a wall from the rim down to the floor.
      const feet = [ray + 1, ray].map((each) => project(Math.cos(angles[each]), Math.sin(angles[each]), 0));
      add([...edge, ...feet], colour("line"));
    }
  }
  return pieces;
}

/**
 * Paints the pieces, the furthest first.
 * @param {CanvasRenderingContext2D} pen
 * @param {Piece[]} pieces
 */
function drawSurface(pen, pieces) {
  for (const { corners, style, width } of pieces.sort((first, second) => second.depth - first.depth)) {
    polyline(pen, corners);
    Object.assign(pen, { fillStyle: style, strokeStyle: style, lineWidth: width || 0.8 });
    if (!width) pen.fill();
    // A face is outlined too, or the seams between faces would show.
    pen.stroke();
  }
}

/**
 * Strokes the present path over a border of the page's colour, so that it stands out against the surface.
 * @param {CanvasRenderingContext2D} pen
 * @param {string} ink
 * @param {number} width
 */
function strokeOutlined(pen, ink, width) {
  Object.assign(pen, { strokeStyle: colour("page"), lineWidth: (width + 2.5) * scale });
  pen.stroke();
  Object.assign(pen, { strokeStyle: colour(ink), lineWidth: width * scale });
  pen.stroke();
}

/**
 * Draws and names the two axes on top of the surface, which would hide whichever points away.
 * @param {CanvasRenderingContext2D} pen
 * @param {Project} project
 * @param {Mesh} mesh
 */
function drawAxes(pen, project, { reach }) {
  const far = AXIS_REACH * reach;
  const ends = [
    { name: "Re", re: far, im: 0 },
    { name: "Im", re: 0, im: far },
  ];
  for (const { name, re, im } of ends) {
    const [x, y] = project(re, im, 0);
    Object.assign(pen, { strokeStyle: colour("muted"), lineWidth: 1, textAlign: "center" });
    pen.setLineDash([2, 4]);
    polyline(pen, [project(0, 0, 0), [x, y]]);
    pen.stroke();
    pen.setLineDash([]);
    const [across, down] = project(1.1 * re, 1.1 * im, 0);
    Object.assign(pen, { strokeStyle: colour("page"), fillStyle: colour("ink"), lineWidth: 3 * scale });
    pen.strokeText(name, across, down + 4 * scale);
    pen.fillText(name, across, down + 4 * scale);
  }
}

/**
 * Draws a cross on the tip of each pole's peak, and a ring at the foot of each zero's well.
 * @param {CanvasRenderingContext2D} pen
 * @param {Project} project
 * @param {Mesh} mesh
 */
function drawRoots(pen, project, { roots }) {
  const size = 5 * scale;
  for (const [re, im] of roots.zeros) {
    const [x, y] = project(re, im, 0);
    pen.beginPath();
    pen.arc(x, y, size, 0, 2 * Math.PI);
    strokeOutlined(pen, "zero", 2);
  }
  for (const [re, im] of roots.poles) {
    const [x, y] = project(re, im, 1);
    pen.beginPath();
    for (const side of [-size, size]) {
      pen.moveTo(x - size, y - side);
      pen.lineTo(x + size, y + side);
    }
    strokeOutlined(pen, "pole", 2);
  }
}

definePainter("relief", (element) => {
  const canvas = /** @type {HTMLCanvasElement} */ (element);
  const holder = canvas.parentElement ?? canvas;
  /** @type {Mesh | null} */
  let mesh = null;
  /** @type {string[] | null} */
  let shades = null;
  let width = 0;
  let height = 0;
  /** The animation frame that is to draw next, or 0. */
  let pending = 0;

  const draw = () => {
    pending = 0;
    const pen = canvas.getContext("2d");
    if (!mesh || !pen || !width) return;
    const size = {
      width: Math.round(width * devicePixelRatio),
      height: Math.round(height * devicePixelRatio),
    };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    Object.assign(pen, { font: `${12 * scale}px sans-serif`, lineCap: "round", lineJoin: "bevel" });
    const project = projection(mesh, width, height);
    shades ??= palette();
    drawFloor(pen, project, mesh);
    drawSurface(pen, piecesOf(project, mesh, shades));
    drawAxes(pen, project, mesh);
    drawRoots(pen, project, mesh);
    canvas.dataset.drawn = String(Number(canvas.dataset.drawn ?? 0) + 1);
  };
  /** @type {(across: number, down: number) => void} */
  const turn = (across, down) => {
    camera.turn += across;
    camera.tilt = clamp(camera.tilt + down, LOWEST_TILT, HIGHEST_TILT);
    if (!pending) pending = requestAnimationFrame(draw);
  };

  canvas.addEventListener("pointerdown", (down) => {
    let last = down;
    canvas.setPointerCapture(down.pointerId);
    canvas.onpointermove = (event) => {
      turn(TURN_PER_PX * (event.clientX - last.clientX), TURN_PER_PX * (event.clientY - last.clientY));
      last = event;
    };
  });
  canvas.addEventListener("lostpointercapture", () => {
    canvas.onpointermove = null;
  });
  holder.addEventListener("keydown", ({ key }) => {
    const direction = ARROWS[key];
    if (direction) turn(TURN_PER_KEY * direction[0], TURN_PER_KEY * direction[1]);
  });
  new ResizeObserver(([{ contentRect }]) => {
    ({ width, height } = contentRect);
    draw();
  }).observe(holder);
  onRestyle(() => {
    shades = null;
    draw();
  });
  return (payload) => {
    mesh = payload;
    draw();
  };
});
