// Send requests to the server. Requests for frames go over a WebSocket where there is one, and by POST where
// there is not. Addresses are relative, so the app works under any path prefix.

import { randomToken } from "./storage.mjs";
import { unpack } from "./wire.mjs";

/** The `readyState` of a WebSocket that is open. */
export const OPEN = 1;
const NO_CONTENT = 204;
const POST_TIMEOUT_MS = 15000;
// A proxy may accept a socket and then swallow what is sent on it.
const SOCKET_TIMEOUT_MS = 4000;
// How many frames may be asked for at once. A browser has six connections to a host, and actions need one.
const MOST_POSTS = 5;
const MOST_MESSAGES = 30;

/** @type {WebSocket | null} */
let socket = null;
/** Drops the socket if an answer is overdue. It is 0 while no answer is awaited. */
let silenceTimer = 0;
/** The number of the last request that went over the socket. */
let newestSent = 0;
/** Tells the server which POSTs come from the same page. */
const pageToken = randomToken();

/**
 * The callbacks for frames, which frames.mjs sets. `lost` says that no request under way will be answered.
 * @type {{answer: (number: number, frame: Payload) => void, lost: (serverIsAway: boolean) => void}}
 */
export const listener = { answer() {}, lost() {} };

/** @param {string} path */
export const socketAddress = (path) => new URL(path, location.href.split("#")[0]).href.replace(/^http/, "ws");

/**
 * Posts JSON and resolves to the JSON answer. It rejects if the server cannot be reached.
 * @param {string} path
 * @param {unknown} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Payload>}
 */
export async function post(path, body, signal = AbortSignal.timeout(POST_TIMEOUT_MS)) {
  const response = await fetch(path, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal,
  });
  throwIfServerIsAway(response);
  return response.json().catch(() => errorFor(response));
}

/**
 * Throws for a status above 500, which comes from a proxy that cannot reach the server.
 * @param {Response} response
 */
function throwIfServerIsAway(response) {
  if (response.status > 500) throw new Error(response.statusText);
}

/** @param {Response} response */
const errorFor = (response) => ({ error: `The server could not answer (status ${response.status}).` });

/** Closes the socket, and reports its requests as lost. */
function dropSocket() {
  if (!socket) return;
  socket.onclose = socket.onmessage = null;
  socket.close();
  socket = null;
  clearTimeout(silenceTimer);
  silenceTimer = 0;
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
  socket.onclose = dropSocket;
  socket.onopen = () => {
    if (!socket) return;
    // Reopen a socket that has worked for a while. Reopening one that the server closes at once would loop.
    const openedAt = performance.now();
    socket.onclose = () => {
      dropSocket();
      if (performance.now() - openedAt > SOCKET_TIMEOUT_MS) connect();
    };
  };
  socket.onmessage = ({ data }) => {
    const { number, payload } = unpack(data);
    clearTimeout(silenceTimer);
    silenceTimer = number < newestSent ? setTimeout(dropSocket, SOCKET_TIMEOUT_MS) : 0;
    listener.answer(number, payload);
  };
}

/** Returns the socket if it is open, and otherwise null. */
export const openSocket = () => (socket?.readyState === OPEN ? socket : null);

export const mostUnderWay = () => (openSocket() ? MOST_MESSAGES : MOST_POSTS);

/**
 * Asks for a frame, which comes to `listener.answer`. The server skips a request that a later one overtakes.
 * @param {number} number
 * @param {string} request
 */
export async function requestFrame(number, request) {
  if (socket?.readyState === OPEN) {
    newestSent = number;
    silenceTimer ||= setTimeout(dropSocket, SOCKET_TIMEOUT_MS);
    return socket.send(number + request);
  }
  try {
    const signal = AbortSignal.timeout(POST_TIMEOUT_MS);
    const response = await fetch(`live?page=${pageToken}`, {
      method: "POST",
      body: number + request,
      signal,
    });
    if (response.status === NO_CONTENT) return;
    throwIfServerIsAway(response);
    const answer = response.ok
      ? unpack(await response.arrayBuffer())
      : { number, payload: errorFor(response) };
    listener.answer(answer.number, answer.payload);
  } catch {
    listener.lost(true);
  }
}
