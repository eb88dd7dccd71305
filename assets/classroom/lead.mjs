// The instructor's side of a room: open it, and send it the document. poll.mjs asks the questions.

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
import { kept } from "../core/storage.mjs";
import { saveTallies, showResults } from "./results.mjs";
import { isReload, keepRoom, ownRoom, storedRoom, takeLead } from "./room.mjs";

// As smooth as a film, and kinder to the room's Wi-Fi than sixty frames a second. Text is the larger part.
const [FRAME_MS, TEXT_MS] = [42, 400];
const [HEARTBEAT_MS, NOBODY_MS] = [1000, 30000];

const lastTallies = kept("last-tallies", "sessionStorage");
/** @type {import("./room.mjs").Room | null} While this tab leads. */
let room = null;
/** @type {Doc | null} What the followers have whole. Null if they must be sent everything again. */
let base = null;
let [changed, dismissed, openedAt, textAt, textTimer] = [true, false, 0, 0, 0];

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export const onRoomChange = (listener) => listeners.push(listener);

function render() {
  room = ownRoom();
  const other = !room && !dismissed && storedRoom();
  for (const id of ["#leading", "#room"]) show(one(id), room);
  show(one("#tallies"), tallies().length || lastTallies.get());
  one("#app").classList.toggle("leading", Boolean(room));
  showResults(room);
  for (const listener of listeners) listener();
  show(one("#standby"), other && !location.search.includes("join="));
  if (!other) return;
  setText(
    one("#standby-status"),
    other.tab ? `Another tab leads room ${other.code}.` : `Room ${other.code} is waiting.`,
  );
  setText(one("#take-over"), other.tab ? "Take over" : "Resume the room");
}

/** @param {Parameters<typeof keepRoom>[0]} changes */
function keep(changes) {
  keepRoom(changes);
  render();
}

/** @param {Payload} status */
function report(status) {
  if (!room) return;
  const { question, tally } = room;
  const current = question && status.question === question.id;
  // A restarted server has the answers again only once every student is back. This page has not forgotten them.
  const lost = tally && status.answered < tally.answered;
  const news = { answered: status.answered, results: status.results ?? status.split, round: question?.round };
  if (current && !lost && JSON.stringify(news) !== JSON.stringify(tally)) keep({ tally: news });
  const round = question?.round > 1 ? ` in vote ${question.round}` : "";
  const answered = question ? `, ${room.tally?.answered ?? 0} answered${round}` : "";
  setText(one("#head-count"), `${status.present} here${answered}`);
  show(one("#nobody"), configuration.address && !status.present && performance.now() - openedAt > NOBODY_MS);
}

/** @param {Payload} question */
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

const send = newestWins(async () => {
  if (!room || !ownRoom()) return render();
  const { code, secret, term, question } = room;
  const [started, withNews] = [performance.now(), changed];
  changed = false;
  const message = { code, secret, term, ...(withNews && newsOf(question)) };
  const status = await post("room/lead", message, AbortSignal.timeout(5 * HEARTBEAT_MS)).catch(() => ({
    error: "Reconnecting…",
  }));
  if (room?.code !== code) return;
  if (status.error || (status.empty && !("question" in message))) [changed, base] = [true, null];
  // A restarted server may no longer be open to the network.
  if (status.empty && !("question" in message)) await showAddress();
  if (status.error) setText(one("#head-count"), status.error);
  else report(status);
  await pause(status.error ? HEARTBEAT_MS : FRAME_MS - (performance.now() - started));
});

function publish() {
  changed = true;
  if (!room) return;
  if (!moving()) keepRoom({ document: withoutDefaults(doc) });
  send();
}

/** Resolves once the tally is as the server has it now. */
export const fetchTally = () => send();

/**
 * Changes what is asked of the class, and tells it.
 * @param {Parameters<typeof keepRoom>[0]} changes
 */
export function announce(changes) {
  keep(changes);
  base = null;
  publish();
}

async function showAddress() {
  configuration.address = (await post("room/address", {}).catch(() => ({}))).address ?? configuration.address;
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
  for (const qr of image ? all("#join-qr, #invitation-qr") : []) setAttributes(qr, { src: image });
}

/** @param {Parameters<typeof takeLead>[0]} taken */
async function lead(taken) {
  takeLead(taken);
  [openedAt, base] = [performance.now(), null];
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
  const asked = tallies().length > 0;
  if (asked) {
    lastTallies.set(tallies());
    tell("The room has ended. You can still download the tallies.");
  }
  keep(null);
  if (asked || doc.panel === "present") change({ panel: asked ? "present" : "" });
};

/** The tally of each vote so far, with the present one if anybody has answered or it is over. */
export function tallies() {
  if (!room) return [];
  const { past, form, tally, question } = room;
  return tally?.results && (tally.answered || question?.revealed) ? [...past, { form, tally }] : past;
}

commands.tallies = () => saveTallies(tallies().length ? tallies() : lastTallies.get());

export function startLeading() {
  watch(publish);
  setInterval(() => room && send(), HEARTBEAT_MS);
  addEventListener("storage", render);
  // Back from the browser's history, the page is as it was, but it has let go of the lead.
  const resume = () => (isReload() ? commands["take-over"]("", new Event("reload")) : render());
  addEventListener("pageshow", (event) => event.persisted && resume());
  resume();
}
