// Redesign the filter as the Design panel's controls move.
import { ask, newestWins } from "../core/actions.mjs";
import { one, setText } from "../core/dom.mjs";
import { change } from "../core/state.mjs";

const fault = one("#design-fault");

const redesign = newestWins(async () => {
  const { changes = {}, error = "" } = await ask("design_filter");
  setText(fault, error);
  // The control's own change was the undo step; the roots belong to it.
  change(changes, { step: false });
});

// Not on every change of the document: undo, or a link, must not overwrite roots that were dragged since.
one("#design-form").addEventListener("setting", redesign);
