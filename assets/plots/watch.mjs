// Choose which plots of a column are shown. An "enlarged" plot has the column to itself, and the others are
// then "outshone". Where there is room for only one, the style sheet shows the "watched" one, whose "turner"
// button goes on to the next.

import { commands } from "../core/bindings.mjs";
import { all, closest, one, setText } from "../core/dom.mjs";
import { change, differs, doc, moving, watch } from "../core/state.mjs";

const columns = all(".plots").map((column) => all(":scope > .plot", column));
/** The name of the plot that each column shows until another is chosen. */
const firsts = all(".plots").map((column) => column.dataset.first);
/** @param {Element} plot */
const nameOf = (plot) => one(".graph", plot).id;
/** @param {Element} plot */
const titleOf = (plot) => one("h3:not([hidden]), .title option:checked", plot).textContent;

/** Sets each plot's classes, and the text of its turner. */
function markPlots() {
  for (const [column, plots] of columns.entries()) {
    const enlarged = plots.find((plot) => nameOf(plot) === doc.enlarged);
    const named = (/** @type {string | undefined} */ name) => plots.find((plot) => nameOf(plot) === name);
    const watched = enlarged ?? named(doc.watch) ?? named(firsts[column]) ?? plots[0];
    plots.forEach((plot, index) => {
      plot.classList.toggle("enlarged", plot === enlarged);
      plot.classList.toggle("outshone", Boolean(enlarged) && plot !== enlarged);
      plot.classList.toggle("unwatched", plot !== watched);
      const next = plots[(index + 1) % plots.length];
      setText(one(".turner", plot), next.hidden ? "" : `${titleOf(next)} ›`);
    });
  }
}

commands.enlarge = (name) => change({ enlarged: doc.enlarged === name ? "" : name });
commands.watch = (_, event) => {
  const plot = closest(event, ".plot");
  const plots = columns.find((column) => plot && column.includes(plot));
  if (!plot || !plots) return;
  const next = plots[(plots.indexOf(plot) + 1) % plots.length];
  change({ watch: nameOf(next), enlarged: "" });
  one(".turner", next).focus();
};

watch((previous) => {
  if (!moving() || differs(previous, "enlarged", "watch")) markPlots();
});
markPlots();
