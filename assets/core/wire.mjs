// A frame from its bytes. components/server/wire.py gives the format.

const [HEAD, GAP] = [8, -32768];
const decoder = new TextDecoder();

/**
 * @param {ArrayBuffer} bytes
 * @returns {{number: number, payload: Payload}}
 */
export function unpacked(bytes) {
  const [number, length] = new Uint32Array(bytes, 0, 2);
  const payload = JSON.parse(decoder.decode(new Uint8Array(bytes, HEAD, length)));
  const frame = payload.frame ?? payload;
  const floats = new Float32Array(bytes, HEAD + length, frame.floats ?? 0);
  const samples = new Int16Array(bytes, HEAD + length + floats.byteLength);
  for (let index = 1; index < samples.length; index++) samples[index] += samples[index - 1];

  /** @param {Point} place the start and the count. A NaN is a gap. */
  const floatsAt = ([start, count]) => {
    const values = new Array(count);
    for (let index = 0; index < count; index++)
      values[index] = Number.isNaN(floats[start + index]) ? null : floats[start + index];
    return values;
  };

  /** @param {Payload} holder */
  const fill = (holder) => {
    for (const [key, part] of Object.entries(holder)) {
      if (!part?.at || Array.isArray(part) || typeof part !== "object") continue;
      const [start, count, origin, step] = part.at;
      const values = new Array(count);
      for (let index = 0; index < count; index++) {
        const steps = samples[start + index];
        values[index] = steps === GAP ? null : origin + steps * step;
      }
      holder[key] = part.log ? values.map((power) => 10 ** power) : values;
    }
    holder.traces?.forEach(fill);
  };
  for (const view of "floats" in frame ? Object.values(frame.views) : []) {
    for (const trace of view?.curves ?? []) [trace.x, trace.y] = [floatsAt(trace.x), floatsAt(trace.y)];
    if (view && typeof view === "object") fill(view);
  }
  return { number, payload };
}
