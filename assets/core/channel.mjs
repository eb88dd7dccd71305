// The way to the server: a WebSocket where there is one, HTTP where there is not.
// Addresses are relative, so the app works under any path prefix.

import { randomToken } from "./storage.mjs";
import { unpacked } from "./wire.mjs";

const PATIENCE_MS = 15000;
// A proxy may accept a socket and then swallow what is sent on it.
const SOCKET_PATIENCE_MS = 4000;
// A browser has six connections to a host, and actions need one.
const [MOST_POSTS, MOST_MESSAGES] = [5, 30];

/** @type {WebSocket | null} */
let socket = null;
let silence = 0;
let newestSent = 0;
const page = randomToken();

/**
 * Set by the one user of the frames. `lost` says that nothing under way will be answered.
 * @type {{answer: (number: number, frame: Payload) => void, lost: (serverIsAway: boolean) => void}}
 */
export const listener = { answer() {}, lost() {} };

/** @param {string} path */
export const socketAddress = (path) => new URL(path, location.href.split("#")[0]).href.replace(/^http/, "ws");

/**
 * Rejects if the server cannot be reached.
 * @param {string} path
 * @param {unknown} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Payload>}
 */
export async function post(path, body, signal = AbortSignal.timeout(PATIENCE_MS)) {
  const response = await fetch(path, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal,
  });
  // A proxy answers for a server that is away.
  if (response.status > 500) throw new Error(response.statusText);
  return response.json().catch(() => ({ error: `The server could not answer (status ${response.status}).` }));
}

function drop() {
  if (!socket) return;
  socket.onclose = socket.onmessage = null;
  socket.close();
  socket = null;
  clearTimeout(silence);
  silence = 0;
  listener.lost(false);
}

/** Opens the socket unless it is open. A blocked one is not retried: HTTP carries on without it. */
export function connect() {
  if (socket) return;
  try {
    socket = new WebSocket(socketAddress("live"));
  } catch {
    return;
  }
  socket.binaryType = "arraybuffer";
  socket.onclose = drop;
  socket.onopen = () => {
    if (!socket) return;
    // One that has worked is opened again. One that the server closes at once must not be, in a loop.
    const openedAt = performance.now();
    socket.onclose = () => {
      drop();
      if (performance.now() - openedAt > SOCKET_PATIENCE_MS) connect();
    };
  };
  socket.onmessage = ({ data }) => {
    const { number, payload } = unpacked(data);
    clearTimeout(silence);
    silence = number < newestSent ? setTimeout(drop, SOCKET_PATIENCE_MS) : 0;
    listener.answer(number, payload);
  };
}

/** The open socket, if there is one. Only the socket that carried a request can carry a move that refers to it. */
export const openSocket = () => (socket?.readyState === 1 ? socket : null);

export const mostUnderWay = () => (openSocket() ? MOST_MESSAGES : MOST_POSTS);

/**
 * Asks for a frame. One that a later request overtakes is never answered.
 * @param {number} number
 * @param {string} request
 */
export async function requestFrame(number, request) {
  if (socket?.readyState === 1) {
    newestSent = number;
    silence ||= setTimeout(drop, SOCKET_PATIENCE_MS);
    return socket.send(number + request);
  }
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const response = await fetch(`live?page=${page}`, { method: "POST", body: number + request, signal });
    if (response.status === 204) return;
    // A proxy answers for a server that is away.
    if (response.status > 500) throw new Error(response.statusText);
    const answer = response.ok
      ? unpacked(await response.arrayBuffer())
      : { number, payload: { error: `The server could not answer (status ${response.status}).` } };
    listener.answer(answer.number, answer.payload);
  } catch {
    listener.lost(true);
  }
}
