// Decide how many requests for frames may be under way at once. That number is the "window".
//
// It should be large enough to fill the round trip, so that a slow network costs lag and not frames. It
// shrinks as soon as answers take longer, so that no queue grows. TCP Vegas has the same rule.

const REFRESH_MS = 1000 / 60;
// The window widens while fewer requests than the first seem to wait in queues, and narrows above the second.
const FEW_WAITING = 0.6;
const MANY_WAITING = 1.4;
// Requests are spaced at this share of an even spacing, so that the spacing itself never limits the rate.
const SPACING = 0.7;
// One late answer may raise the estimate of the round trip by this factor, plus a millisecond.
const MOST_RISE = 1.2;
// The window is at most this many requests for each refresh of the screen in a round trip, plus one.
const MOST_PER_REFRESH = 1.2;
// A coarse clock may measure 0, which cannot be divided by.
const LEAST_MS = 0.1;

export class Flow {
  window = 1;
  /** The estimate of the round trip with no queue in the way, in ms. */
  trip = Infinity;
  /** When the last request was sent. */
  sentAt = 0;

  /**
   * Returns the milliseconds until another request may go, or Infinity if one has to be answered first.
   * @param {number} underWay
   * @param {number} most the limit that the connection sets on the window
   */
  wait(underWay, most) {
    const window = Math.min(this.window, most);
    if (underWay >= window) return Infinity;
    if (!underWay) return 0;
    // Spread the requests over the round trip, or the frames would come in bursts.
    return Math.max(0, this.sentAt + (SPACING * this.trip) / window - performance.now());
  }

  /**
   * Updates the round trip and the window from one answer.
   * @param {number} ms the time that the request and its answer spent on the network
   * @param {boolean} alone whether no other request was under way when it was sent
   */
  measure(ms, alone) {
    // Only a request that waited behind no other can show that the network itself has become slower.
    const longestTrip = alone ? MOST_RISE * this.trip + 1 : this.trip;
    this.trip = Math.max(0, Math.min(ms, longestTrip));
    const waiting = this.window * (1 - this.trip / Math.max(ms, LEAST_MS));
    if (waiting < FEW_WAITING) this.window += 1;
    else if (waiting > MANY_WAITING) this.window -= 1;
    const widest = Math.floor((MOST_PER_REFRESH * this.trip) / REFRESH_MS) + 1;
    this.window = Math.max(1, Math.min(this.window, widest));
  }
}
