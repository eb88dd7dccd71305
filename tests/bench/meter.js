// Runs before the page. Counts the screen refreshes that show a new frame, and times each pointer
// move until the end of the first refresh whose frame includes it.
window.meter = { frames: 0, lags: [], sent: 0 };
let unsent = [];
const inFlight = [];
let arrived = null;
let lastAnswer = "";

addEventListener("pointermove", (event) => event.buttons && unsent.push(event.timeStamp), true);

const { send } = WebSocket.prototype;
WebSocket.prototype.send = function (text) {
  if (this.url.endsWith("/live")) {
    inFlight.push(unsent);
    unsent = [];
    meter.sent++;
    this.addEventListener("message", onAnswer);
  }
  send.call(this, text);
};

function onAnswer({ data }) {
  const moves = inFlight.shift();
  meter.newestMove = moves.at(-1) ?? meter.newestMove;
  if (data === lastAnswer) return;
  lastAnswer = data;
  if (!arrived) requestAnimationFrame(onRefresh);
  arrived = [...(arrived ?? []), ...moves];
}

function onRefresh() {
  const moves = arrived;
  arrived = null;
  meter.frames++;
  // A message posted from an animation frame is delivered once that frame has been painted.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    meter.lags.push(...moves.map((time) => performance.now() - time));
    port1.close();
  };
  port2.postMessage(0);
}
