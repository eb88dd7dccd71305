// Sliders that stand for no one setting. The server works out a slider's value from the filter, and the
// action that `data-slide` names turns a new value back into changes.

import { ask, newestWins } from "../core/actions.mjs";
import { complain } from "../core/messages.mjs";
import { beginGesture, change, endGesture } from "../core/state.mjs";
import { definePainter } from "../core/views.mjs";

definePainter("slider", (element) => {
  const slider = /** @type {HTMLInputElement} */ (element);
  let held = false;
  const send = newestWins(async () => {
    const { changes = {}, error } = await ask(slider.dataset.slide ?? "", { value: Number(slider.value) });
    if (error) complain(error);
    change(changes);
  });
  slider.addEventListener("input", () => {
    held = true;
    beginGesture();
    send();
  });
  for (const type of ["change", "pointerup", "pointercancel"]) {
    slider.addEventListener(type, async () => {
      if (!held) return;
      await send();
      held = false;
      endGesture();
    });
  }
  return (value) => {
    slider.classList.toggle("refused", Boolean(value.refusal));
    if (!held && !value.refusal) slider.value = value;
  };
});
