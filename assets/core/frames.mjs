// Keep the visible views in step with the document. Several requests may be under way, and the newest wins.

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
const [flow, textPace] = [new Flow(), new TextPace(refresh)];

/** @typedef {import("./drag.mjs").Held} Held */
/** @typedef {{number: number, document: Doc, rough: boolean, whole: boolean, sentAt: number, alone: boolean}} Request */
/** @type {Request[]} The oldest first. */
let underWay = [];
/** @type {Frame | null} The frame on screen. */
let shown = null;
/** @type {Doc | null} The last document that the server accepted. */
let accepted = null;
/** @type {{document: Doc, frame: Frame} | null} A frame that came with its document, from the instructor. */
let lent = null;
/**
 * What was last asked for: all that was wanted then, and whether the answer is the whole of it.
 * @type {{wanted: unknown[], whole: boolean}}
 */
let last = { wanted: [], whole: false };
/** @type {{document: Doc, held: Held, circumstances: unknown[]} | null} The request that a move would refer to. */
let anchor = null;
/** @type {Record<string, Payload>} Each view as it last came whole. A plot's moving curves are drawn on its axes. */
const wholeViews = {};
let [count, timer, lending, reconnect] = [0, 0, false, false];

export const textIsOwed = () => textPace.owed;

/** @type {(a: unknown[], b: unknown[]) => boolean} */
const identical = (a, b) => a.length === b.length && a.every((each, index) => each === b[index]);
// A plot that is zoomed in needs every point.
const unzoomButtons = all(".unzoom");
const isRough = () => moving() && unzoomButtons.every((button) => button.hidden);

/** @param {boolean} withText */
const viewNames = (withText) => [
  ...new Set(visibleViews().flatMap(({ name, text }) => (withText || !text() ? [name] : []))),
];

/** @param {boolean} [withText] */
export function currentRequest(withText = true) {
  const rough = isRough();
  return {
    document: withoutDefaults(doc),
    views: viewNames(withText),
    // The time axis holds still during a drag, or the change could not be seen.
    time_span: inGesture() ? shown?.time_span : undefined,
    rough,
    ...(rough && held && { held, between: viewNames(false) }),
    // Axes and notes go with the text.
    ...(rough && inGesture() && !withText && { curves_only: true }),
  };
}

/** @param {Frame} frame */
function paintFrame(frame) {
  shown = frame;
  paint(frame.views);
}

/** @param {Frame} frame whose plots may have come as their curves alone */
function complete({ views }) {
  for (const [name, view] of Object.entries(views)) {
    if (!view?.curves) wholeViews[name] = view;
    else if (wholeViews[name]?.traces) views[name] = { ...wholeViews[name], traces: view.curves };
    else delete views[name];
  }
}

/** @param {Frame} frame the instructor's, which serves if it has what is wanted */
function borrow(frame) {
  if (!viewNames(!moving()).every((name) => name in frame.views)) return false;
  last = { wanted: [], whole: false };
  underWay = [];
  complete(frame);
  paintFrame(frame);
  return true;
}

/**
 * A request or, if the server has all the rest from the last one, only where the roots in hand are now.
 * @param {boolean} whole
 * @param {unknown[]} circumstances all but the document that a request depends on
 */
function message(whole, circumstances) {
  const mayMove =
    !whole && openSocket() && inGesture() && anchor && identical(anchor.circumstances, circumstances);
  const move = mayMove && anchor && moveSince(anchor.document, anchor.held);
  if (move) return JSON.stringify(move);
  const request = currentRequest(whole);
  anchor = request.held ? { document: doc, held: request.held, circumstances } : null;
  return JSON.stringify(request);
}

function send() {
  const wait = flow.wait(underWay.length, mostUnderWay());
  if (wait) {
    if (wait < Infinity) timer = setTimeout(refresh, wait);
    return;
  }
  const rough = isRough();
  const wanted = [doc, visibleViews(), rough, inGesture()];
  if (identical(wanted, last.wanted) && (last.whole || !textPace.ripe)) {
    if (shown && !moving() && !underWay.length) paintFrame(shown);
    return;
  }
  const whole = textPace.take();
  last = { wanted, whole };
  flow.sentAt = performance.now();
  underWay.push({
    number: ++count,
    document: doc,
    rough,
    whole,
    sentAt: flow.sentAt,
    alone: !underWay.length,
  });
  requestFrame(count, message(whole, [...wanted.slice(1), openSocket()]));
}

/** Brings the views up to date. Call it when one appears without the document changing. */
export function refresh() {
  clearTimeout(timer);
  timer = 0;
  if (!lending && !(lent?.document === doc && borrow(lent.frame))) send();
  app.toggleAttribute("data-busy", underWay.length > 0 || timer !== 0);
}

/** @param {boolean} stale */
function markStale(stale) {
  show(one("#offline"), stale);
  app.classList.toggle("stale", stale);
}

listener.lost = (serverIsAway) => {
  [underWay, last, anchor] = [[], { wanted: [], whole: false }, null];
  reconnect ||= serverIsAway;
  if (serverIsAway) markStale(true);
  clearTimeout(timer);
  timer = setTimeout(refresh, serverIsAway ? RETRY_MS : 0);
};

listener.answer = (number, /** @type {Frame | {error: string}} */ frame) => {
  const request = underWay.find((each) => each.number === number);
  // A later answer, or the instructor's frame, has overtaken it.
  if (!request) return;
  underWay = underWay.filter((each) => each.number > number);
  if ("ms" in frame) flow.measure(performance.now() - request.sentAt - (frame.ms ?? 0), request.alone);
  if ("ms" in frame && request.whole) textPace.cost = frame.ms ?? 0;
  if (reconnect) {
    reconnect = false;
    markStale(false);
    connect();
  }
  const isPresent = request.document === doc;
  if ("error" in frame) {
    complain(frame.error);
    if (accepted && isPresent) change(accepted, { step: false });
    return refresh();
  }
  complete(frame);
  [accepted, shown] = [request.document, frame];
  if (request.document.formula) followFormula(request, frame.amend);
  // The server can work on the next position while this one is painted.
  refresh();
  // At rest, with nothing more to ask, `refresh` has painted it. A rough frame is not to be settled on.
  if (moving() || (underWay.length && !request.rough)) paint(frame.views);
  if (isPresent && !moving() && !request.rough && !doc.formula) amend(frame.amend);
};

/**
 * Writes back the roots that a formula gave and, while a root is pulled, the letters that it took.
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
 * Writes back what the server worked out: a held gain, or the fall back to the causal region.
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
  lending = true;
  change(changes, { step: false });
  lending = false;
  lent = "views" in frame ? { document: doc, frame } : null;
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
