// Read a frame from its bytes, which components/server/wire.py writes:
//
//     request's number (uint32) | length of the JSON (uint32) | JSON | floats (float32) | steps (int16)
//
// At rest everything is in the JSON. While things move, an array of samples is sent as floats or as whole
// steps, and the JSON only says where it lies among them.

const HEAD_BYTES = 8;
// This number of steps stands for a gap in a curve.
const GAP = -32768;
const decoder = new TextDecoder();

/**
 * Returns some of the floats as an array, with null for each NaN, which is a gap.
 * @param {Float32Array} floats
 * @param {[number, number]} place the start and the count
 */
function readFloats(floats, [start, count]) {
  const values = new Array(count);
  for (let index = 0; index < count; index++) {
    const value = floats[start + index];
    values[index] = Number.isNaN(value) ? null : value;
  }
  return values;
}

/**
 * Returns the values that some of the steps stand for, with null for each gap.
 * @param {Int16Array} steps
 * @param {{at: number[], log?: boolean}} place with `log`, the values were sent as their logarithms
 */
function readSteps(steps, { at: [start, count, origin, stepSize], log }) {
  const values = new Array(count);
  for (let index = 0; index < count; index++) {
    const step = steps[start + index];
    values[index] = step === GAP ? null : origin + step * stepSize;
  }
  return log ? values.map((power) => 10 ** power) : values;
}

/**
 * Replaces each `{at: …}` in a view, and in its traces, with the array that it stands for.
 * @param {Payload} holder a view or a trace
 * @param {Int16Array} steps
 */
function restoreArrays(holder, steps) {
  for (const [key, part] of Object.entries(holder)) {
    // Arrays and strings have an `at` too, which is a method.
    if (part?.at && !Array.isArray(part) && typeof part === "object") holder[key] = readSteps(steps, part);
  }
  for (const trace of holder.traces ?? []) restoreArrays(trace, steps);
}

/**
 * Returns the request's number, and the payload with all its arrays in place.
 * @param {ArrayBuffer} bytes
 * @returns {{number: number, payload: Payload}}
 */
export function unpack(bytes) {
  const [number, jsonLength] = new Uint32Array(bytes, 0, 2);
  const payload = JSON.parse(decoder.decode(new Uint8Array(bytes, HEAD_BYTES, jsonLength)));
  // A classroom's packet holds its frame. Any other payload is the frame itself.
  const frame = payload.frame ?? payload;
  if (!("floats" in frame)) return { number, payload };

  const floats = new Float32Array(bytes, HEAD_BYTES + jsonLength, frame.floats ?? 0);
  const steps = new Int16Array(bytes, HEAD_BYTES + jsonLength + floats.byteLength);
  // Each is sent as its difference from the one before.
  for (let index = 1; index < steps.length; index++) steps[index] += steps[index - 1];
  for (const view of Object.values(frame.views)) {
    if (!view || typeof view !== "object") continue;
    for (const trace of view.curves ?? []) {
      trace.x = readFloats(floats, trace.x);
      trace.y = readFloats(floats, trace.y);
    }
    restoreArrays(view, steps);
  }
  return { number, payload };
}
