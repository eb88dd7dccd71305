// Start the page. Importing a module attaches its listeners, commands and painters. The `start…` functions at
// the end begin the work that has to wait until the link in the address bar has been opened.
import "./plane/plane.mjs";
import "./plots/plot.mjs";
import "./controls/readouts.mjs";
import "./panels/formulas.mjs";
import "./controls/numbers.mjs";
import "./plots/handles.mjs";
import "./plots/watch.mjs";
import "./controls/menu.mjs";
import "./panels/design.mjs";
import "./controls/player.mjs";
import "./panels/probe.mjs";
import "./plane/heat.mjs";
import "./plots/relief.mjs";
import "./controls/sliders.mjs";
import "./panels/letters.mjs";
import "./sound/listen.mjs";
import "./panels/open.mjs";
import "./panels/share.mjs";
import "./panels/stage.mjs";
import "./classroom/projector.mjs";
import { startEditor } from "./classroom/editor.mjs";
import { startFollowing } from "./classroom/follow.mjs";
import { startLeading } from "./classroom/lead.mjs";
import { commands } from "./core/bindings.mjs";
import { startCallbacks } from "./core/callbacks.mjs";
import { startFrames } from "./core/frames.mjs";
import { COMMANDS, PAINTERS } from "./core/generated.mjs";
import { startLink } from "./core/link.mjs";
import { painters } from "./core/views.mjs";
import { startNotebook } from "./panels/embed.mjs";
import { startLessons } from "./panels/lessons.mjs";
import { startSolve } from "./panels/solve.mjs";
import { waitForPlotly } from "./plots/plotly.mjs";

const missing = [
  ...COMMANDS.filter((name) => !commands[name]),
  ...PAINTERS.filter((name) => !painters.has(name)),
];
if (missing.length) throw new Error(`components/wiring.py lists what no module defines: ${missing}`);

await Promise.all([startLink(), waitForPlotly()]);
startLessons();
startFrames();
startCallbacks();
startSolve();
startEditor();
startNotebook();
startLeading();
startFollowing();
