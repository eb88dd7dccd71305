// The instructor's room, as this browser keeps it, and which of its tabs leads. It holds all there is to know, so
// it can restore the room on a server that has forgotten it. The secret is never in an address.

import { kept, randomToken } from "../core/storage.mjs";

// On a hall's shared computer, the next lecturer is not to be offered the last one's room.
const LIFE_MS = 60 * 60 * 1000;

/**
 * `tab` leads, and is empty once it has closed. `past` are the tallies of the votes so far, and `rounds` those
 * of this question. `showing` projects the split, and `wasShown` is the id of the last vote whose split was.
 * `asked` names the last step that was put to the class.
 * @typedef {{
 *   secret: string, code: string, tab: string, term: number, keptAt: number, document: Changes,
 *   question: Payload, form: Payload, tally: Payload, rounds: Payload[], past: Payload[],
 *   showing: boolean, wasShown: string, asked: string,
 * }} Room
 */
const [saved, ledHere] = [kept("lead"), kept("led-here", "sessionStorage")];
const thisTab = randomToken();

/** @returns {Room | null} whichever tab leads it */
export function storedRoom() {
  const room = saved.get();
  return room && Date.now() - room.keptAt < LIFE_MS ? room : null;
}

/** @returns {Room | null} if this tab leads it */
export const ownRoom = () => (saved.get()?.tab === thisTab ? saved.get() : null);

/** @param {Partial<Room> | null} changes null forgets the room */
export function keepRoom(changes) {
  if (ownRoom()) saved.set(changes && { ...ownRoom(), ...changes, keptAt: Date.now() });
}

/** @param {Partial<Room>} room */
export function takeLead(room) {
  const term = Math.max(Date.now(), (room.term ?? 0) + 1);
  saved.set({ past: [], ...room, tab: thisTab, term, keptAt: Date.now() });
  ledHere.set(room.code);
}

/** Whether this page is the leading tab, come back from a reload. A duplicate finds the lead still held. */
export const isReload = () => storedRoom()?.tab === "" && ledHere.get() === storedRoom()?.code;

addEventListener("pagehide", () => keepRoom({ tab: "" }));
