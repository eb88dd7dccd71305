// Choose an axis's range and ticks. An axis holds still if it can, because a change is only seen against
// something fixed. Ranges are in Plotly's units, which for a logarithmic axis are powers of ten.

// The room to spare at each end, as a share of the range.
// In a drag it is wider, so that the next move is far off.
const SLACK = 0.08;
const LIVE_SLACK = 0.3;
// The axis is fitted again when the curve fills less of it than this: at rest, and during a drag.
const LEAST_FILL = 0.5;
const LEAST_LIVE_FILL = 0.1;
// A logarithmic axis that spans between these many decades has a tick at each.
const FEWEST_DECADES = 1.5;
const MOST_DECADES = 8;
// The least room for a tick with a number, and for one with a name.
const TICK_PX = 28;
const NAMED_TICK_PX = 42;

/**
 * Returns the range that an axis should have now, which is `current` itself if that still serves.
 * @param {Axis} axis
 * @param {Point | null} current
 * @param {boolean} live whether something is being dragged
 * @returns {Point}
 */
export function nextRange(axis, current, live) {
  const [low, high] = axis.log ? axis.range.map(Math.log10) : axis.range;
  if (axis.exact) return current && current[0] === low && current[1] === high ? current : [low, high];
  const size = high - low;
  const leastFill = live ? LEAST_LIVE_FILL : LEAST_FILL;
  if (current && size >= leastFill * (current[1] - current[0])) {
    if (low >= current[0] && high <= current[1]) return current;
    // In a drag, move only the end that the curve has passed.
    if (live) {
      return [
        low < current[0] ? low - LIVE_SLACK * size : current[0],
        high > current[1] ? high + LIVE_SLACK * size : current[1],
      ];
    }
  }
  return [low - SLACK * size, high + SLACK * size];
}

/**
 * Returns the step between ticks: the axis's own, such as 90°, doubled until the ticks have room. Returns
 * undefined to let Plotly choose, as when that step would leave too few ticks.
 * @param {Axis} axis
 * @param {Point} range
 * @param {number} pixels the axis's length
 */
export function tickStep(axis, [low, high], pixels) {
  const size = high - low;
  if (axis.log) return size > FEWEST_DECADES && size < MOST_DECADES ? 1 : undefined;
  const leastStep = (size * TICK_PX) / pixels;
  if (axis.step && leastStep > axis.step / 4) {
    const doublings = Math.max(0, Math.ceil(Math.log2(leastStep / axis.step)));
    return axis.step * 2 ** doublings;
  }
  return undefined;
}

/**
 * Returns Plotly's settings for named ticks. It keeps only every other one if they would crowd.
 * @param {[number, string][]} marks each tick's value and name
 * @param {number} pixels the axis's length
 */
export function ticksAt(marks, pixels) {
  const hasRoom = pixels / marks.length > NAMED_TICK_PX;
  const shown = hasRoom ? marks : marks.filter((_, index) => index % 2 === 0);
  return { tickmode: "array", tickvals: shown.map(([at]) => at), ticktext: shown.map(([, text]) => text) };
}
