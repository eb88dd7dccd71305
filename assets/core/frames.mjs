// Keep the visible views in step with the document: ask the server for frames, and paint them. Several
// requests may be under way, and the newest wins.
//
// - A frame is the server's answer for one document. It has the content of each view that was asked for.
// - A rough frame has fewer points, and is used while things move.
// - A whole frame has the views of text too. While things move, most frames have only the curves.
// - A move is a short request: the last full one again, with new places for the dragged roots.
// - Amendments are changes to the document that the server worked out, such as a held gain.

import { connect, listener, mostUnderWay, openSocket, requestFrame } from "./channel.mjs";
import { all, one, show } from "./dom.mjs";
import { held, moveSince } from "./drag.mjs";
import { Flow } from "./flow.mjs";
import { complain } from "./messages.mjs";
import { TextPace } from "./pace.mjs";
import { change, doc, inGesture, moving, watch, withoutDefaults } from "./state.mjs";
import { paint, visibleViews } from "./views.mjs";

const RETRY_MS = 1000;

const app = one("#app");
const flow = new Flow();
const textPace = new TextPace(refresh);

/** @typedef {import("./drag.mjs").Held} Held */
/**
 * `alone` says that no other request was under way when this one was sent.
 * @typedef {{
 *   number: number, document: Doc, rough: boolean, whole: boolean, sentAt: number, alone: boolean,
 * }} Request
 */

/** @type {Request[]} The requests that have no answer yet, the oldest first. */
let underWay = [];
/** @type {Frame | null} The frame on screen. */
let shown = null;
/** @type {Doc | null} The last document that the server accepted. */
let accepted = null;
/** @type {{document: Doc, frame: Frame} | null} A frame that came with its document, from the instructor. */
let supplied = null;
/**
 * What the last request was for (the document, the views and the kind of motion), and whether it was whole.
 * @type {{wanted: unknown[], whole: boolean}}
 */
let last = { wanted: [], whole: false };
/**
 * The last full request of a drag, which a move would refer to.
 * @type {{document: Doc, held: Held, circumstances: unknown[]} | null}
 */
let anchor = null;
/**
 * Each view as it last came whole. A plot's moving curves are drawn on its axes.
 * @type {Record<string, Payload>}
 */
const wholeViews = {};
let requestCount = 0;
/** Calls `refresh` again when a request has to wait. */
let timer = 0;
/** True during a change whose frame is about to be supplied, so that none is asked for. */
let awaitingSupplied = false;
/** True from when the server stops answering until it answers again. */
let serverWasAway = false;

/** Returns whether the text on screen is older than the curves. */
export const textIsOwed = () => textPace.owed;

/** @type {(a: unknown[], b: unknown[]) => boolean} */
const identical = (a, b) => a.length === b.length && a.every((each, index) => each === b[index]);
// A plot that is zoomed in needs every point.
const unzoomButtons = all(".unzoom");
const isRough = () => moving() && unzoomButtons.every((button) => button.hidden);

/** @param {boolean} withText whether to include the views of text */
function viewNames(withText) {
  const views = visibleViews().filter(({ text }) => withText || !text());
  return [...new Set(views.map(({ name }) => name))];
}

/**
 * Returns the full request for the present document and the visible views.
 * @param {boolean} [withText]
 */
export function currentRequest(withText = true) {
  const rough = isRough();
  /** @type {Record<string, Payload>} */
  const request = {
    document: withoutDefaults(doc),
    views: viewNames(withText),
    // The time axis holds still during a drag, or the change could not be seen.
    time_span: inGesture() ? shown?.time_span : undefined,
    rough,
  };
  if (rough && held) {
    request.held = held;
    // These are the views that the moves between this request and the next will get.
    request.between = viewNames(false);
  }
  // Axes and notes come only with the text.
  if (rough && inGesture() && !withText) request.curves_only = true;
  return request;
}

/** @param {Frame} frame */
function paintFrame(frame) {
  shown = frame;
  paint(frame.views);
}

/**
 * Gives each plot that came as its curves alone the axes and notes that it last came with.
 * @param {Frame} frame
 */
function restoreAxes({ views }) {
  for (const [name, view] of Object.entries(views)) {
    if (!view?.curves) wholeViews[name] = view;
    else if (wholeViews[name]?.traces) views[name] = { ...wholeViews[name], traces: view.curves };
    else delete views[name];
  }
}

/**
 * Paints the instructor's frame if it has every view that is needed here. Returns whether it had.
 * @param {Frame} frame
 */
function paintSupplied(frame) {
  if (!viewNames(!moving()).every((name) => name in frame.views)) return false;
  last = { wanted: [], whole: false };
  underWay = [];
  restoreAxes(frame);
  paintFrame(frame);
  return true;
}

/**
 * Returns the text to send: a move if that is enough, and otherwise a full request.
 * @param {boolean} whole
 * @param {unknown[]} circumstances all but the document that a request depends on
 */
function requestText(whole, circumstances) {
  // Only the socket that carried a request can carry a move that refers to it.
  const mayMove = !whole && openSocket() && inGesture();
  if (mayMove && anchor && identical(anchor.circumstances, circumstances)) {
    const move = moveSince(anchor.document, anchor.held);
    if (move) return JSON.stringify(move);
  }
  const request = currentRequest(whole);
  anchor = request.held ? { document: doc, held: request.held, circumstances } : null;
  return JSON.stringify(request);
}

/** Asks for a frame, unless the window is full or the last request already covers what is wanted. */
function send() {
  const wait = flow.wait(underWay.length, mostUnderWay());
  if (wait) {
    if (wait < Infinity) timer = setTimeout(refresh, wait);
    return;
  }
  const rough = isRough();
  const wanted = [doc, visibleViews(), rough, inGesture()];
  const textIsDue = !last.whole && textPace.paused;
  if (identical(wanted, last.wanted) && !textIsDue) {
    if (shown && !moving() && !underWay.length) paintFrame(shown);
    return;
  }
  const whole = textPace.nextFrameHasText();
  last = { wanted, whole };
  flow.sentAt = performance.now();
  underWay.push({
    number: ++requestCount,
    document: doc,
    rough,
    whole,
    sentAt: flow.sentAt,
    alone: !underWay.length,
  });
  requestFrame(requestCount, requestText(whole, [...wanted.slice(1), openSocket()]));
}

/** Brings the views up to date. Call it when one appears without the document changing. */
export function refresh() {
  clearTimeout(timer);
  timer = 0;
  if (!awaitingSupplied) {
    const isPainted = supplied?.document === doc && paintSupplied(supplied.frame);
    if (!isPainted) send();
  }
  app.toggleAttribute("data-busy", underWay.length > 0 || timer !== 0);
}

/**
 * Dims the views, and says that the server is away, or undoes that.
 * @param {boolean} stale
 */
function markStale(stale) {
  show(one("#offline"), stale);
  app.classList.toggle("stale", stale);
}

listener.lost = (serverIsAway) => {
  underWay = [];
  last = { wanted: [], whole: false };
  anchor = null;
  serverWasAway ||= serverIsAway;
  if (serverIsAway) markStale(true);
  clearTimeout(timer);
  timer = setTimeout(refresh, serverIsAway ? RETRY_MS : 0);
};

listener.answer = (number, /** @type {Frame | {error: string}} */ frame) => {
  const request = underWay.find((each) => each.number === number);
  // A later answer, or the instructor's frame, has overtaken it.
  if (!request) return;
  underWay = underWay.filter((each) => each.number > number);
  if ("ms" in frame) {
    const serverMs = frame.ms ?? 0;
    flow.measure(performance.now() - request.sentAt - serverMs, request.alone);
    if (request.whole) textPace.cost = serverMs;
  }
  if (serverWasAway) {
    serverWasAway = false;
    markStale(false);
    connect();
  }
  if ("error" in frame) takeRefusal(request, frame.error);
  else takeFrame(request, frame);
};

/**
 * Shows why the server refused a document. If that is the present one, it goes back to the last good one.
 * @param {Request} request
 * @param {string} reason
 */
function takeRefusal(request, reason) {
  complain(reason);
  if (accepted && request.document === doc) change(accepted, { step: false });
  refresh();
}

/**
 * Paints the answer to a request, and applies its amendments.
 * @param {Request} request
 * @param {Frame} frame
 */
function takeFrame(request, frame) {
  const isPresent = request.document === doc;
  restoreAxes(frame);
  accepted = request.document;
  shown = frame;
  if (request.document.formula) followFormula(request, frame.amend);
  // Ask first, so that the server can work on the next position while this one is painted.
  refresh();
  // At rest with nothing more to ask, `refresh` has painted it. A rough answer is skipped at rest.
  if (moving() || (underWay.length && !request.rough)) paint(frame.views);
  if (isPresent && !moving() && !request.rough && !doc.formula) amend(frame.amend);
}

/**
 * Writes back the roots that a formula gave. Dragging a root of a formula is a "pull": the server then finds
 * the letters that bring the root nearest to the pointer, and those are written back too.
 * @param {Request} request
 * @param {Amendments} amendments
 */
function followFormula({ document: asked }, { letters, roc, ...filter }) {
  // Undo, Escape or a slider may have ended the pull since then.
  if (asked.formula !== doc.formula || (asked.pull && !doc.pull)) return;
  const isPresent = asked.letters === doc.letters && asked.pull === doc.pull;
  // A pull goes on after the release, until the root has come as near as it can.
  const hasArrived = isPresent && letters === asked.letters && !inGesture();
  /** @type {Changes} */
  const changes = { ...filter, formula: doc.formula };
  if (asked.pull || isPresent) changes.letters = letters;
  if (hasArrived) changes.pull = null;
  if (roc !== undefined && isPresent && !moving()) changes.roc = roc;
  change(changes, { step: false });
}

/**
 * Writes back what the server worked out: a held gain, or a return to the causal region of convergence.
 * @param {Amendments} amendments
 */
function amend(amendments) {
  const { roc } = amendments;
  if (roc !== undefined && roc !== doc.roc)
    complain("The chosen ring has closed, so the region is causal again.");
  change(amendments, { step: false });
}

/**
 * Changes the document, and shows this frame for it in place of asking for one.
 * @param {Changes} changes
 * @param {Frame | {error: string}} frame
 */
export function changeWithFrame(changes, frame) {
  awaitingSupplied = true;
  change(changes, { step: false });
  awaitingSupplied = false;
  supplied = "views" in frame ? { document: doc, frame } : null;
  refresh();
}

export function startFrames() {
  connect();
  // After the other listeners, which decide what is visible.
  watch(() => {
    textPace.postpone();
    refresh();
  });
  refresh();
}
