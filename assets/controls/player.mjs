// Play and step buttons: they run one setting of the document through its range.
import { commands } from "../core/bindings.mjs";
import { closest, setAttributes } from "../core/dom.mjs";
import { change, doc, setMotion } from "../core/state.mjs";

/** @type {Map<Element, number>} Each playing button, with its next animation frame. */
const playing = new Map();

commands.step = (argument) => {
  const [key, last] = argument.split(":");
  change({ [key]: Math.min(doc[/** @type {KeyOf<number>} */ (key)] + 1, Number(last)) });
};

commands.play = (plan, event) => {
  const button = closest(event, "button");
  if (!button) return;
  /** @type {{key: KeyOf<number>, first: number, last: number, speed: number, integer: boolean}} */
  const { key, first, last, speed, integer } = JSON.parse(plan);
  const stop = () => {
    cancelAnimationFrame(playing.get(button) ?? 0);
    playing.delete(button);
    setAttributes(button, { "aria-pressed": false });
    setMotion(key, false);
  };
  if (playing.has(button)) return stop();
  let [value, written, then] = [doc[key] >= last ? first : doc[key], doc[key], performance.now()];
  /** @param {number} now */
  const advance = (now) => {
    // Whoever else moves the setting takes it over.
    if (button.closest("[hidden], [data-offstage]") || doc[key] !== written) return stop();
    value += (speed * Math.max(0, Math.min(now - then, 100))) / 1000;
    if (value > last && !integer) value = first;
    [written, then] = [integer ? Math.floor(value) : Number(value.toFixed(4)), now];
    change({ [key]: written });
    if (integer && written >= last) stop();
    else playing.set(button, requestAnimationFrame(advance));
  };
  setAttributes(button, { "aria-pressed": true });
  setMotion(key, !integer);
  playing.set(button, requestAnimationFrame(advance));
};
