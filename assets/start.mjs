// Each import below attaches one part of the page.
import "./core/controls.mjs";
import "./plane/plane.mjs";
import "./plots/plot.mjs";
import "./panels/readouts.mjs";
import "./panels/formulas.mjs";
import "./panels/frequencies.mjs";
import "./panels/design.mjs";
import "./core/player.mjs";
import "./panels/probe.mjs";
import "./plane/heat.mjs";
import "./plots/relief.mjs";
import "./panels/sliders.mjs";
import "./sound/listen.mjs";
import "./panels/open.mjs";
import "./panels/share.mjs";
import "./classroom/projector.mjs";
import { startFollowing } from "./classroom/follow.mjs";
import { startLeading } from "./classroom/lead.mjs";
import { startFrames } from "./core/frames.mjs";
import { startLink } from "./core/link.mjs";
import { startLessons } from "./panels/lessons.mjs";

await startLink();
startLessons();
startFrames();
startLeading();
startFollowing();
