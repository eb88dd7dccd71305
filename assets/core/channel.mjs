// The way to the server: a WebSocket where there is one, HTTP where there is not.
// Addresses are relative, so the app works under any path prefix.

export const PATIENCE_MS = 15000;
// A proxy may accept a socket and then swallow what is sent on it.
const SOCKET_PATIENCE_MS = 4000;

/** @type {WebSocket | null} */
let socket = null;
/** @type {((answer: Payload) => void) | null} Settles the request in flight; with null if it is lost. */
let settle = null;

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

/**
 * Opens the socket unless it is open. A blocked one is not retried: HTTP carries on without it.
 * @param {() => void} onLoss called if it closes after it has worked
 */
export function connect(onLoss) {
  if (socket || typeof WebSocket !== "function") return;
  let worked = false;
  try {
    socket = new WebSocket(socketAddress("live"));
  } catch {
    return;
  }
  socket.onmessage = (event) => {
    worked = true;
    settle?.(JSON.parse(event.data));
  };
  socket.onopen = () => {
    worked = true;
  };
  socket.onclose = () => {
    socket = null;
    settle?.(null);
    if (worked) onLoss();
  };
}

/**
 * Asks for one frame. The caller keeps one request in flight at a time.
 * @param {unknown} request
 * @returns {Promise<Payload>}
 */
export async function requestFrame(request) {
  const open = socket?.readyState === 1 ? socket : null;
  if (!open) return post("live", request);
  const timer = setTimeout(() => {
    open.onclose = open.onmessage = socket = null;
    open.close();
    settle?.(null);
  }, SOCKET_PATIENCE_MS);
  const answer = await new Promise((resolve) => {
    settle = resolve;
    open.send(JSON.stringify(request));
  });
  clearTimeout(timer);
  settle = null;
  return answer ?? post("live", request);
}
