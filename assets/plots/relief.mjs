// The Surface tab: a mesh on a canvas, painted from back to front. It needs no graphics card.

import { ARROWS } from "../core/dom.mjs";
import { colour, onRestyle, scale } from "../core/theme.mjs";
import { definePainter } from "../core/views.mjs";

// The height of the box, where the circle's radius is 1; and how far a pixel or a key turns it, in radians.
const [TALL, TURN_PER_PX, TURN_PER_KEY] = [1.35, 0.008, 0.15];
const [LOWEST_TILT, HIGHEST_TILT] = [0.1, 1.5];
// The share of the height that has the plain colour, and the steps of height and of light that get their own.
const [PLAIN, LEVELS, LIGHTS] = [0.65, 48, 16];

export const camera = { turn: -0.38, tilt: 0.5 };

/**
 * @typedef {{
 *   radii: number[], angles: number[], levels: number[], heights: Point, reach: number,
 *   roots: Record<RootKind, Point[]>,
 * }} Mesh
 */
/** @typedef {(re: number, im: number, up: number) => [number, number, number]} Project to x, y and depth */

function palette() {
  const [low, plain, high] = ["zero", "wash", "pole"].map((name) =>
    (colour(name).match(/[\d.]+/g) ?? []).map(Number),
  );
  return Array.from({ length: (LEVELS + 1) * (LIGHTS + 1) }, (_, index) => {
    const [up, light] = [
      Math.floor(index / (LIGHTS + 1)) / LEVELS,
      0.72 + (0.3 * (index % (LIGHTS + 1))) / LIGHTS,
    ];
    const [end, share] = up < PLAIN ? [low, 1 - up / PLAIN] : [high, (up - PLAIN) / (1 - PLAIN)];
    return `rgb(${[0, 1, 2].map((k) => Math.round(light * (plain[k] + share * (end[k] - plain[k]))))})`;
  });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points
 */
function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

/**
 * The floor, with its axes and the circle, and the scale of heights at the far left.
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
  const far = 1.12 * reach;
  const post = (/** @type {number} */ up) =>
    project(-far * Math.cos(camera.turn), far * Math.sin(camera.turn), up);
  const circle = Array.from({ length: 49 }, (_, k) => project(Math.cos(k / 7.64), Math.sin(k / 7.64), 0));
  const axes = [0, 1].map((im) => [-far, far].map((end) => project(end * (1 - im), end * im, 0)));
  for (const line of [circle, ...axes, [post(0), post(1)]]) {
    trace(pen, line);
    pen.stroke();
  }
  pen.textAlign = "right";
  for (let level = 20 * Math.ceil(low / 20); level <= high; level += 20) {
    const [x, y] = post((level - low) / (high - low));
    pen.fillText(`${level} dB`.replace("-", "−"), x - 5 * scale, y + 4 * scale);
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Project} project
 * @param {Mesh} mesh
 * @param {string[]} shades
 */
function drawSheet(pen, project, { radii, angles, levels, heights: [low, high] }, shades) {
  const rays = angles.length;
  const ups = levels.map((level) => Math.max(0, Math.min(1, (level - low) / (high - low))));
  const points = radii.flatMap((r, ring) =>
    angles.map((angle, ray) => project(r * Math.cos(angle), r * Math.sin(angle), ups[ring * rays + ray])),
  );
  /** @type {{depth: number, draw: () => void}[]} */
  const pieces = [];
  /** @type {(corners: number[][], style: string, nearer: number, width?: number) => void} */
  const add = (corners, style, nearer, width = 0) => {
    const draw = () => {
      trace(pen, corners);
      Object.assign(pen, { fillStyle: style, strokeStyle: style, lineWidth: width || 0.8 });
      if (!width) pen.fill();
      // Round a face too, or the seams between faces would show.
      pen.stroke();
    };
    pieces.push({
      depth: corners.reduce((sum, corner) => sum + corner[2], 0) / corners.length - nearer,
      draw,
    });
  };
  const rim = radii.indexOf(1);
  for (let ray = 0; ray < rays - 1; ray++) {
    for (let ring = 0; ring < radii.length - 1; ring++) {
      const at = [0, 1, rays + 1, rays].map((offset) => ring * rays + ray + offset);
      const [a, b, c, d] = at.map((index) => ups[index]);
      const outwards = (c + d - a - b) / (radii[ring + 1] - radii[ring]);
      const round = (b + c - a - d) / ((angles[ray + 1] - angles[ray] || 1) * radii[ring + 1]);
      // Lit from the left.
      const facing = angles[ray] + camera.turn;
      const light = 0.7 + 0.3 * Math.tanh(outwards * Math.cos(facing) - round * Math.sin(facing));
      const shade = Math.round((LEVELS * (a + b + c + d)) / 4) * (LIGHTS + 1) + Math.round(LIGHTS * light);
      add(
        at.map((index) => points[index]),
        shades[shade],
        0,
      );
    }
    const edge = points.slice(rim * rays + ray, rim * rays + ray + 2);
    add(edge, colour("curve"), 0.2, 2.5 * scale);
    if (rim < radii.length - 1) continue;
    const feet = [ray + 1, ray].map((each) => project(Math.cos(angles[each]), Math.sin(angles[each]), 0));
    add([...edge, ...feet], colour("line"), 0);
  }
  for (const { draw } of pieces.sort((first, second) => second.depth - first.depth)) draw();
}

/**
 * Strokes the present path over a rim of the page's colour, so that it stands out against the sheet.
 * @param {CanvasRenderingContext2D} pen
 * @param {string} ink
 * @param {number} width
 */
function strokeOutlined(pen, ink, width) {
  for (const [style, extra] of /** @type {[string, number][]} */ ([
    ["page", 2.5],
    [ink, 0],
  ])) {
    Object.assign(pen, { strokeStyle: colour(style), lineWidth: (width + extra) * scale });
    pen.stroke();
  }
}

/**
 * The two axes are named over the sheet, which would hide whichever points away.
 * @param {CanvasRenderingContext2D} pen
 * @param {Project} project
 * @param {Mesh} mesh
 */
function drawAxes(pen, project, { reach }) {
  const far = 1.12 * reach;
  for (const [name, re, im] of /** @type {[string, number, number][]} */ ([
    ["Re", far, 0],
    ["Im", 0, far],
  ])) {
    const [x, y] = project(re, im, 0);
    Object.assign(pen, { strokeStyle: colour("muted"), lineWidth: 1, textAlign: "center" });
    pen.setLineDash([2, 4]);
    trace(pen, [project(0, 0, 0), [x, y]]);
    pen.stroke();
    pen.setLineDash([]);
    const [across, down] = project(1.1 * re, 1.1 * im, 0);
    Object.assign(pen, { strokeStyle: colour("page"), fillStyle: colour("ink"), lineWidth: 3 * scale });
    pen.strokeText(name, across, down + 4 * scale);
    pen.fillText(name, across, down + 4 * scale);
  }
}

/**
 * A cross on the tip of each pole's peak, and a ring at the foot of each zero's well.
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
  let [width, height, pending] = [0, 0, 0];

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
    const [cos, sin, flat, rise] = [camera.turn, camera.tilt].flatMap((angle) => [
      Math.cos(angle),
      Math.sin(angle),
    ]);
    const across = 2.3 * mesh.reach;
    const unit = Math.min((width - 100 * scale) / across, height / (across * rise + TALL * flat));
    /** @type {Project} */
    const project = (re, im, up) => {
      const depth = re * sin + im * cos;
      return [
        width / 2 + unit * (re * cos - im * sin),
        height / 2 - unit * (depth * rise + (up - 0.5) * TALL * flat),
        depth,
      ];
    };
    shades ??= palette();
    drawFloor(pen, project, mesh);
    drawSheet(pen, project, mesh, shades);
    drawAxes(pen, project, mesh);
    drawRoots(pen, project, mesh);
    canvas.dataset.drawn = String(Number(canvas.dataset.drawn ?? 0) + 1);
  };
  /** @type {(across: number, down: number) => void} */
  const turn = (across, down) => {
    camera.turn += across;
    camera.tilt = Math.max(LOWEST_TILT, Math.min(HIGHEST_TILT, camera.tilt + down));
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
    const way = ARROWS[key];
    if (way) turn(TURN_PER_KEY * way[0], TURN_PER_KEY * way[1]);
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
