// Keep the whole document in the address bar. components/model/link.py reads it back.
import { act, ask } from "./actions.mjs";
import { commands } from "./bindings.mjs";
import { configuration } from "./dom.mjs";
import { FILTER_KEYS, UNLINKED_KEYS } from "./generated.mjs";
import { complain } from "./messages.mjs";
import { pause } from "./pace.mjs";
import { change, doc, moving, pick, watch, withoutDefaults } from "./state.mjs";

const RETRY_MS = 1000;
// WebKit throws at the hundredth change to the address in 10 s, or in 30 s in some releases.
const [BURST, WRITE_MS] = [30, 500];

/** @param {Point} point */
const complexText = ([re, im]) => (im ? `${re}${im < 0 ? "" : "+"}${im}j` : `${re}`);

/** @param {Doc} source */
const filterLink = ({ zeros, poles, gain, delay }) =>
  `zeros=${zeros.map(complexText)}&poles=${poles.map(complexText)}&gain=${complexText(gain)}&delay=${delay}`;

/** @param {string} key */
const isSetting = (key) => ![...FILTER_KEYS, ...UNLINKED_KEYS].includes(/** @type {Key} */ (key));

commands.pin = () => change({ pin: `${filterLink(doc)}&roc=${doc.roc}` });

/**
 * The part of a link after its #. Settings at their defaults are left out.
 * @param {Doc} source
 * @param {Key[]} [even] those that are written even so
 */
export function linkFor(source, even = []) {
  const settings = Object.entries({ ...pick(source, even), ...withoutDefaults(source) });
  const changed = settings.filter(([key, value]) => isSetting(key) && value !== null && value !== undefined);
  return [
    filterLink(source),
    ...changed.map(
      ([key, value]) => `${key}=${encodeURIComponent(typeof value === "boolean" ? +value : String(value))}`,
    ),
  ].join("&");
}

/** Where others can open this page. */
export const pageAddress = () => new URL(configuration.address || location.pathname, location.href).href;

let [credit, creditAt, writeTimer] = [BURST, 0, 0];

export const addressIsOwed = () => writeTimer !== 0;

function write() {
  if (moving() || writeTimer) return;
  const hash = `#${linkFor(doc)}`;
  if (location.hash === hash) return;
  credit = Math.min(BURST, credit + (performance.now() - creditAt) / WRITE_MS);
  creditAt = performance.now();
  if (credit >= 1) {
    credit--;
    history.replaceState(null, "", hash);
  } else {
    writeTimer = setTimeout(() => {
      writeTimer = 0;
      write();
    }, WRITE_MS);
  }
}

/** Opens the address the page was loaded with, and follows it from then on. */
export async function startLink() {
  let answer = location.hash.length > 1 ? await ask("open_link", { link: location.hash }) : {};
  while (answer.unreachable) {
    complain("The server is not answering. Trying again…");
    await pause(RETRY_MS);
    answer = await ask("open_link", { link: location.hash });
  }
  if (answer.error) complain(answer.error);
  change(answer.changes ?? {}, { step: false });
  watch(write);
  addEventListener("hashchange", (event) =>
    act("open_link", { link: new URL(event.newURL).hash }).then(write),
  );
  write();
}
