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
// So the address may change BURST times at once, and after that once in every WRITE_MS.
const BURST = 30;
const WRITE_MS = 500;

/**
 * Writes a complex number as Python does: [0.5, -2] gives "0.5-2j".
 * @param {Point} point
 */
function complexText([re, im]) {
  if (!im) return `${re}`;
  return im < 0 ? `${re}${im}j` : `${re}+${im}j`;
}

/** @param {Doc} source */
const filterLink = ({ zeros, poles, gain, delay }) =>
  `zeros=${zeros.map(complexText)}&poles=${poles.map(complexText)}&gain=${complexText(gain)}&delay=${delay}`;

/** @param {string} key */
const isSetting = (key) => ![...FILTER_KEYS, ...UNLINKED_KEYS].includes(/** @type {Key} */ (key));

commands.pin = () => change({ pin: `${filterLink(doc)}&roc=${doc.roc}` });

/**
 * Returns the part of a link after its #. Settings at their defaults are left out.
 * @param {Doc} source
 * @param {Key[]} [always] the settings that are written even at their defaults
 */
export function linkFor(source, always = []) {
  const parts = [filterLink(source)];
  for (const [key, value] of Object.entries({ ...pick(source, always), ...withoutDefaults(source) })) {
    if (!isSetting(key) || value === null || value === undefined) continue;
    const written = typeof value === "boolean" ? Number(value) : String(value);
    parts.push(`${key}=${encodeURIComponent(written)}`);
  }
  return parts.join("&");
}

/** Returns the address at which others can open this page. */
export const pageAddress = () => new URL(configuration.address || location.pathname, location.href).href;

/** How many changes to the address may be made now. Each uses one, and time earns them back. */
let credit = BURST;
let creditAt = 0;
let writeTimer = 0;

/** Returns whether a change to the address is waiting for its turn. */
export const addressIsOwed = () => writeTimer !== 0;

/** Writes the document to the address bar, now or as soon as the limit allows. */
function writeAddress() {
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
      writeAddress();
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
  watch(writeAddress);
  addEventListener("hashchange", (event) =>
    act("open_link", { link: new URL(event.newURL).hash }).then(writeAddress),
  );
  writeAddress();
}
