// Runs before the page. Counts the screen refreshes that show a new frame, and times each pointer
// move until the end of the first refresh whose frame includes it.
window.meter = { frames: 0, lags: [], sent: 0, bytes: 0, answers: 0 };
let unsent = [];
let inFlight = [];
let arrived = null;

// A page may hear of a move early, by pointerrawupdate. Only the moves that pointermove reports too are timed,
// so that every page is timed on the same ones.
const [heard, timed] = [new Set(), new Set()];
for (const type of ["pointerrawupdate", "pointermove"]) {
  const hear = ({ buttons, timeStamp }) => {
    if (!buttons) return;
    if (!heard.has(timeStamp)) unsent.push(timeStamp);
    heard.add(timeStamp);
    if (type === "pointermove") timed.add(timeStamp);
  };
  addEventListener(type, hear, true);
}
meter.reset = () => {
  Object.assign(meter, { frames: 0, bytes: 0, answers: 0, lags: [], start: performance.now() });
  for (const times of [heard, timed]) times.clear();
};

meter.show = (moves) => {
  if (!arrived) requestAnimationFrame(onRefresh);
  arrived = [...(arrived ?? []), ...moves];
};

const { send } = WebSocket.prototype;
WebSocket.prototype.send = function (text) {
  if (this.url.endsWith("/live")) {
    inFlight.push({ number: Number.parseInt(text, 10), moves: unsent });
    unsent = [];
    meter.sent++;
    this.addEventListener("message", onAnswer);
  }
  send.call(this, text);
};

// An answer also stands for the requests before it that the server skipped.
function onAnswer({ data }) {
  const [number] = new Uint32Array(data, 0, 1);
  const moves = inFlight.flatMap((each) => (each.number <= number ? each.moves : []));
  inFlight = inFlight.filter((each) => each.number > number);
  meter.bytes += data.byteLength;
  meter.answers++;
  meter.newestMove = moves.at(-1) ?? meter.newestMove;
  if (moves.length) meter.show(moves);
}

meter.tasks = [];
new PerformanceObserver((list) => meter.tasks.push(...list.getEntries())).observe({ type: "longtask" });
new MutationObserver((_, observer) => {
  if (!document.querySelector("[data-root]")) return;
  meter.handlesAt = performance.now();
  observer.disconnect();
}).observe(document, { childList: true, subtree: true });

function onRefresh() {
  const moves = arrived;
  arrived = null;
  meter.frames++;
  // A message posted from an animation frame is delivered once that frame has been painted.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    meter.lags.push(...moves.filter((time) => timed.has(time)).map((time) => performance.now() - time));
    port1.close();
  };
  port2.postMessage(0);
}
