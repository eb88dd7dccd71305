// Store the instructor's room in the browser, with which of its tabs "leads", that is, sends to the class.
// This is all there is to know about a room, so it can be restored on a server that has forgotten it.

import { randomToken, storageItem } from "../core/storage.mjs";

// On a hall's shared computer, the next lecturer is not to be offered the last one's room.
const LIFE_MS = 60 * 60 * 1000;

/**
 * @typedef {object} Room
 * @property {string} secret proves to the server who leads; it is never put in an address
 * @property {string} code what students type to join
 * @property {string} tab the token of the tab that leads; empty once that has closed
 * @property {number} term grows each time a tab takes the lead, so that the server can tell the newest
 * @property {number} keptAt when the room was last stored
 * @property {Changes} document the instructor's, without its defaults
 * @property {Payload} question the one that is put to the class, if any
 * @property {Payload} form what kind of answer it takes
 * @property {Payload} tally the answers of the present vote
 * @property {Payload[]} rounds the tallies of this question's earlier votes
 * @property {Payload[]} past the form and tally of every earlier vote, on any question
 * @property {boolean} showing whether the class is shown how its votes are split
 * @property {string} wasShown the id of the last vote whose split was shown
 * @property {string} asked the name of the last step that was put to the class
 */

const saved = storageItem("lead");
/** The code of the room that this tab last led. It outlasts a reload. */
const ledHere = storageItem("led-here", "sessionStorage");
const thisTab = randomToken();

/** @returns {Room | null} the stored room, whichever tab leads it, unless it has expired */
export function storedRoom() {
  const room = saved.get();
  return room && Date.now() - room.keptAt < LIFE_MS ? room : null;
}

/** @returns {Room | null} the stored room, if this tab leads it */
export const ownRoom = () => (saved.get()?.tab === thisTab ? saved.get() : null);

/**
 * Changes the stored room, if this tab leads it.
 * @param {Partial<Room> | null} changes null forgets the room
 */
export function saveRoom(changes) {
  if (!ownRoom()) return;
  saved.set(changes ? { ...ownRoom(), ...changes, keptAt: Date.now() } : null);
}

/** @param {Partial<Room>} room */
export function takeLead(room) {
  const term = Math.max(Date.now(), (room.term ?? 0) + 1);
  saved.set({ past: [], ...room, tab: thisTab, term, keptAt: Date.now() });
  ledHere.set(room.code);
}

/**
 * Returns whether this is the leading tab, back from a reload. A duplicate of it finds the lead still held.
 */
export const isReload = () => storedRoom()?.tab === "" && ledHere.get() === storedRoom()?.code;

addEventListener("pagehide", () => saveRoom({ tab: "" }));
