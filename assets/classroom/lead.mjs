// The instructor's side of a room: open it, and send it the document. The server answers each message with
// the room's status, which has the head count and the "tally" of answers. poll.mjs asks the questions.

import { ask, newestWins } from "../core/actions.mjs";
import { commands } from "../core/bindings.mjs";
import { post } from "../core/channel.mjs";
import { all, configuration, one, setAttributes, setText, show } from "../core/dom.mjs";
import { currentRequest } from "../core/frames.mjs";
import { DEFAULTS } from "../core/generated.mjs";
import { pageAddress } from "../core/link.mjs";
import { complain, tell } from "../core/messages.mjs";
import { pause } from "../core/pace.mjs";
import { change, doc, KEYS, moving, watch, withoutDefaults } from "../core/state.mjs";
import { storageItem } from "../core/storage.mjs";
import { saveTallies, showResults } from "./results.mjs";
import { isReload, ownRoom, saveRoom, storedRoom, takeLead } from "./room.mjs";

// 24 frames a second are as smooth as a film, and kinder to the room's Wi-Fi than sixty.
const FRAME_MS = 42;
// Text is the larger part of a frame, so in motion it goes only this often.
const TEXT_MS = 400;
const HEARTBEAT_MS = 1000;
const TIMEOUT_MS = 5 * HEARTBEAT_MS;
// If nobody has joined after this long, the panel offers help.
const NOBODY_MS = 30000;

/** The tallies of a room that has ended, so that they can still be downloaded. */
const lastTallies = storageItem("last-tallies", "sessionStorage");
/** @type {import("./room.mjs").Room | null} The room, while this tab leads it. */
let room = null;
/** @type {Doc | null} The last document that was sent whole. It is null if that must be done again. */
let base = null;
/** Whether there is something to send besides a heartbeat. */
let changed = true;
/** Whether the bar that offers a stored room has been closed. */
let dismissed = false;
let openedAt = 0;
let textAt = 0;
let textTimer = 0;

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export const onRoomChange = (listener) => listeners.push(listener);

function render() {
  room = ownRoom();
  const offered = room || dismissed ? null : storedRoom();
  for (const id of ["#leading", "#room"]) show(one(id), room);
  show(one("#tallies"), tallies().length || lastTallies.get());
  one("#app").classList.toggle("leading", Boolean(room));
  showResults(room);
  for (const listener of listeners) listener();
  renderOffer(offered);
}

/** @param {import("./room.mjs").Room | null} offered a stored room that this tab could take up */
function renderOffer(offered) {
  show(one("#standby"), offered && !location.search.includes("join="));
  if (!offered) return;
  const { tab, code } = offered;
  setText(one("#standby-status"), tab ? `Another tab leads room ${code}.` : `Room ${code} is waiting.`);
  setText(one("#take-over"), tab ? "Take over" : "Resume the room");
}

/** @param {Parameters<typeof saveRoom>[0]} changes */
function updateRoom(changes) {
  saveRoom(changes);
  render();
}

/**
 * Stores the tally from the server's status, if it is news about the present question.
 * @param {Payload} status
 * @param {import("./room.mjs").Room} room
 */
function takeTally(status, { question, tally }) {
  if (!question || status.question !== question.id) return;
  // A restarted server has fewer answers until every student is back. Until then, the stored tally stands.
  if (tally && status.answered < tally.answered) return;
  const news = { answered: status.answered, results: status.results ?? status.split, round: question.round };
  if (JSON.stringify(news) !== JSON.stringify(tally)) updateRoom({ tally: news });
}

/**
 * Shows the head count from the server's status, and keeps its tally.
 * @param {Payload} status
 */
function takeStatus(status) {
  if (!room) return;
  const { question } = room;
  takeTally(status, room);
  const round = question?.round > 1 ? ` in vote ${question.round}` : "";
  const answered = question ? `, ${room.tally?.answered ?? 0} answered${round}` : "";
  setText(one("#head-count"), `${status.present} here${answered}`);
  show(one("#nobody"), configuration.address && !status.present && performance.now() - openedAt > NOBODY_MS);
}

/**
 * Returns what to tell the class: the request for its frame, with the question when the document goes whole,
 * and otherwise with the keys that have moved since then.
 * @param {Payload} question
 */
function newsOf(question) {
  const whole = !moving() || !base;
  const withText = whole || performance.now() - textAt > TEXT_MS;
  clearTimeout(textTimer);
  if (withText) textAt = performance.now();
  // If the hand stops, the text must still catch up.
  else textTimer = setTimeout(publish, TEXT_MS);
  const frame = { frame: currentRequest(withText), moving: moving() };
  if (!whole) return { ...frame, moved: KEYS.filter((key) => doc[key] !== base?.[key]) };
  base = doc;
  return { ...frame, question };
}

/** Sends one message, with the news or as a heartbeat, and then waits until the next may go. */
const send = newestWins(async () => {
  if (!room || !ownRoom()) return render();
  const { code, secret, term, question } = room;
  const started = performance.now();
  const hasNews = changed;
  changed = false;
  const news = hasNews ? newsOf(question) : {};
  const message = { code, secret, term, ...news };
  const status = await post("room/lead", message, AbortSignal.timeout(TIMEOUT_MS)).catch(() => ({
    error: "Reconnecting…",
  }));
  if (room?.code !== code) return;
  // A server that has restarted has no document until it is sent a whole one.
  const hasRestarted = status.empty && !("question" in message);
  if (status.error || hasRestarted) {
    changed = true;
    base = null;
  }
  // It may also no longer be open to the network.
  if (hasRestarted) await showAddress();
  if (status.error) setText(one("#head-count"), status.error);
  else takeStatus(status);
  await pause(status.error ? HEARTBEAT_MS : FRAME_MS - (performance.now() - started));
});

/** Sends the document to the class, and stores it when it is at rest. */
function publish() {
  changed = true;
  if (!room) return;
  if (!moving()) saveRoom({ document: withoutDefaults(doc) });
  send();
}

/** Resolves once the tally is as the server has it now. */
export const fetchTally = () => send();

/**
 * Changes what is asked of the class, and tells it.
 * @param {Parameters<typeof saveRoom>[0]} changes
 */
export function announce(changes) {
  updateRoom(changes);
  base = null;
  publish();
}

/** Asks the server where students can reach it, and shows that address with its QR code. */
async function showAddress() {
  const { address } = await post("room/address", {}).catch(() => ({}));
  configuration.address = address ?? configuration.address;
  const link = `${pageAddress()}?join=${room?.code}`;
  if (one("#closed").hidden && !configuration.address)
    complain("The server is closed to the network. Open it under Present.");
  show(one("#closed"), !configuration.address);
  // No other device can use a loopback address, so it is not offered to the class.
  show(one("#join-qr"), configuration.address);
  const where = `Join at ${pageAddress().replace(/^http:\/\/|\/$/g, "")}`;
  for (const place of all("#room-address, #invitation-address"))
    setText(place, configuration.address ? where : "Closed to the network: open it under Present.");
  setText(one("#invitation-code"), room?.code ?? "");
  show(one("#invitation-qr"), configuration.address);
  one("#leading").classList.toggle("closed", !configuration.address);
  setText(setAttributes(one("#join-link"), { href: link }), link);
  const { image } = await ask("qr_code", { text: link });
  if (!image) return;
  for (const qr of all("#join-qr, #invitation-qr")) setAttributes(qr, { src: image });
}

/** @param {Parameters<typeof takeLead>[0]} taken */
async function lead(taken) {
  takeLead(taken);
  openedAt = performance.now();
  base = null;
  render();
  setText(one("#room-code"), `Room ${taken.code}`);
  setText(one("#head-count"), "");
  await showAddress();
  publish();
}

commands["take-over"] = () => {
  const stored = storedRoom();
  if (!stored) return render();
  change({ ...DEFAULTS, ...stored.document, panel: doc.panel }, { step: false });
  lead(stored);
};
commands["stand-down"] = () => {
  dismissed = true;
  render();
};

commands.present = async (_, event) => {
  commands.panel("present", event);
  if (room || doc.panel !== "present" || !one("#following").hidden) return;
  // A room that is offered in the bar is not replaced unasked.
  if (storedRoom() && !dismissed)
    return tell("This browser has a room. Take it up in the bar, or close the bar first.");
  const answer = await post("room/new", {}).catch(() => ({ error: "The server is not answering." }));
  if (answer.error) complain(`No room could be opened. ${answer.error}`);
  else if (!room) lead(answer);
};

// Opens the server to the network. `knock` is an address that only the server's own computer can reach.
commands["open-door"] = async () => {
  const { knock, error } = await post("room/door", {});
  if (knock) await fetch(knock, { method: "POST", mode: "no-cors" }).catch(() => {});
  const opened = error ? { error } : await post("room/address", {});
  if (opened.error) complain(opened.error);
  else showAddress();
};

commands["end-room"] = (_, event) => {
  if (!room) return;
  const { code, secret, term, question } = room;
  if (question) commands.unask("", event);
  post("room/lead", { code, secret, term, end: true }).catch(() => {});
  const hasTallies = tallies().length > 0;
  if (hasTallies) {
    lastTallies.set(tallies());
    tell("The room has ended. You can still download the tallies.");
  }
  updateRoom(null);
  if (hasTallies) change({ panel: "present" });
  else if (doc.panel === "present") change({ panel: "" });
};

/** Returns the tally of each vote so far. The present one counts once anybody has answered, or it is over. */
export function tallies() {
  if (!room) return [];
  const { past, form, tally, question } = room;
  return tally?.results && (tally.answered || question?.revealed) ? [...past, { form, tally }] : past;
}

commands.tallies = () => saveTallies(tallies().length ? tallies() : lastTallies.get());

export function startLeading() {
  watch(publish);
  setInterval(() => {
    if (room) send();
  }, HEARTBEAT_MS);
  addEventListener("storage", render);
  const resume = () => {
    if (isReload()) commands["take-over"]("", new Event("reload"));
    else render();
  };
  addEventListener("pageshow", (event) => {
    // Back from the browser's history, the page is as it was, but it has let go of the lead.
    if (event.persisted) resume();
  });
  resume();
}
