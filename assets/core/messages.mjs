// Short messages: a notice, an error, and words for screen readers alone.
import { one, setText } from "./dom.mjs";

const notice = one("#notice");
const error = one("#error");
const spoken = one("#spoken");
// A message stays for a time that depends on its kind, plus the time to read it.
const NOTICE_MS = 2500;
const ERROR_MS = 10000;
const MS_PER_LETTER = 70;
const GAP_PX = 4;
let timer = 0;

export function clearMessages() {
  setText(notice, "");
  setText(error, "");
}

/**
 * Shows one message in place of any other, and clears it after a while.
 * @param {HTMLElement} place
 * @param {string} text
 * @param {number} least milliseconds
 */
function showMessage(place, text, least) {
  clearMessages();
  setText(place, text);
  clearTimeout(timer);
  timer = setTimeout(clearMessages, least + MS_PER_LETTER * text.length);
}

/**
 * Shows a notice.
 * @param {string} text
 */
export const tell = (text) => showMessage(notice, text, NOTICE_MS);

/**
 * Shows an error.
 * @param {string} text
 * @param {Element} [box] the text box that it is about, next to which it is shown
 */
export function complain(text, box) {
  showMessage(error, text, ERROR_MS);
  error.classList.toggle("beside", Boolean(box));
  if (!box) return;
  const { left, top, bottom } = box.getBoundingClientRect();
  const width = error.offsetWidth + GAP_PX;
  const height = error.offsetHeight + GAP_PX;
  // It goes above the box if there is room, where a phone's keyboard does not reach.
  error.style.top = `${top > height ? top - height : bottom + GAP_PX}px`;
  error.style.left = `${Math.max(GAP_PX, Math.min(left, innerWidth - width))}px`;
}

/**
 * Has screen readers say something that is not shown.
 * @param {string} text
 */
export const speak = (text) => setText(spoken, text);

for (const place of [notice, error]) place.addEventListener("click", clearMessages);
