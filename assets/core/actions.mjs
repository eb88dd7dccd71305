// Run actions. An action is a named function on the server, such as "open_link", which gets the document and
// some arguments. Its answer may hold `changes` to the document, a `message` or an `error`.
// Actions wait in a queue, so `newestWins` is here to keep a slider from filling it.

import { post } from "./channel.mjs";
import { clearMessages, complain, tell } from "./messages.mjs";
import { change, doc } from "./state.mjs";

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let unanswered = 0;

/**
 * Runs an action and resolves to its answer, or to `{error}`. It applies nothing and shows nothing.
 * @param {string} name
 * @param {object} [args]
 * @returns {Promise<Payload>}
 */
export async function ask(name, args = {}) {
  unanswered++;
  const answer = await post(`action/${name}`, { document: doc, arguments: args }).catch(() => null);
  unanswered--;
  return answer ?? { error: "The server is not answering, so nothing was changed.", unreachable: true };
}

/**
 * Runs an action, shows its message or error, and applies its changes. These calls run one after another, so
 * each sees the document that the last one left.
 * @param {string} name
 * @param {object} [args]
 * @param {Element} [box] the text box next to which an error is shown
 * @returns {Promise<Payload>}
 */
export function act(name, args = {}, box = undefined) {
  const done = queue.then(async () => {
    const answer = await ask(name, args);
    if (answer.error) complain(answer.error, box);
    else if (answer.message) tell(answer.message);
    else clearMessages();
    if (answer.changes) change(answer.changes);
    return answer;
  });
  queue = done.catch((error) => window.reportError(error));
  return done;
}

/** Resolves once no action is waiting for its answer. */
export async function actionsDone() {
  do {
    await new Promise((resolve) => setTimeout(resolve));
  } while (unanswered);
}

/**
 * Wraps slow work so that calls never pile up: one runs, and at most one more follows it.
 * @param {() => Promise<void>} work
 * @returns {() => Promise<void>} resolves once the newest call is done
 */
export function newestWins(work) {
  /** @type {Promise<void> | null} */
  let running = null;
  let again = false;
  const drain = async () => {
    while (again) {
      again = false;
      await work();
    }
  };
  return () => {
    again = true;
    running ??= drain().finally(() => {
      running = null;
    });
    return running;
  };
}
