// Redesign the filter as the Design panel's controls move. For a mask, which is a specification of bands and
// tolerances, also show the order that each family of filter needs to meet it.

import { ask, newestWins } from "../core/actions.mjs";
import { commands, setFrom } from "../core/bindings.mjs";
import { all, one, setText } from "../core/dom.mjs";
import { change, doc, moving, pick, watch } from "../core/state.mjs";

const form = one("#design-form");
const fault = one("#design-fault");
/** @type {Key[]} */
const MASK_KEYS = ["band", "edge1", "edge2", "edge3", "edge4", "ripple", "attenuation"];
/** The mask that the orders were last counted for, as JSON, and whether that was a quick count in a drag. */
let countedMask = "";
let countWasQuick = false;

const redesign = newestWins(async () => {
  const { changes = {}, error = "" } = await ask("design_filter");
  setText(fault, error);
  // The control's own change was the undo step; the roots belong to it.
  change(changes, { step: false });
});

const countOrders = newestWins(async () => {
  const { orders = {} } = await ask("mask_orders", { quick: moving() });
  for (const cell of all("[data-order]")) setText(cell, orders[cell.dataset.order ?? ""] ?? "");
});

commands.family = (name) => setFrom(form, { mask_family: /** @type {Doc["mask_family"]} */ (name) });

// Only the panel's own controls redesign. Undo, or a link, must not overwrite roots that were dragged since.
form.addEventListener("setting", redesign);

watch(() => {
  if (!doc.mask || doc.panel !== "design") return;
  const mask = JSON.stringify(pick(doc, MASK_KEYS));
  const needsFullCount = countWasQuick && !moving();
  if (mask === countedMask && !needsFullCount) return;
  countedMask = mask;
  countWasQuick = moving();
  countOrders();
});
