// Written by `make generate` from components/. Do not edit.

interface Doc {
  /** Every zero, conjugates too. */
  zeros: Point[];
  /** Every pole, conjugates too. */
  poles: Point[];
  /** The factor in front of H. */
  gain: Point;
  /** Whole samples of delay. */
  delay: number;
  /** What the gain keeps at 0 dB, if it is not fixed. */
  hold: "fixed" | "dc" | "nyquist" | "peak";
  /** H(z) or a difference equation with letters in it. The roots then follow from it. */
  formula: string;
  /** The letters' values, as in p:0.9,q:0.5. A range may follow a value, as in p:0.9:0:1. */
  letters: string;
  /** The letter whose slider is in hand. Left out of links. */
  letter: string;
  /** Where the selected root of a formula is being dragged to. Left out of links. */
  pull: Point | null;
  /** The name of the page, and of saved files. */
  title: string;
  /** Hide the toolbar, for a frame in another page. */
  embed: boolean;
  /** Conjugates move together. */
  mirror: boolean;
  /** Roots snap to the circle, the axes and each other. */
  snap: boolean;
  /** A zero moves with its reciprocal, which keeps the phase linear. */
  reciprocal: boolean;
  /** What a drag may change. */
  move: "free" | "radius" | "angle";
  /** The selected root, such as pole0 or zero2. */
  selected: string;
  /** The plane's magnification. */
  zoom: number;
  /** The real part of the plane's centre. */
  pan_x: number;
  /** The imaginary part of the plane's centre. */
  pan_y: number;
  /** The open tab. */
  tab: "response" | "signals" | "structure" | "surface" | "sampling";
  /** The scale of the magnitude. */
  magnitude: "db" | "linear";
  /** The scale of the frequency axis. */
  axis: "linear" | "log";
  /** Frequencies show in π rad/sample, cycles a sample or Hz. */
  unit: "pi" | "cycles" | "hz";
  /** The sample rate in Hz. */
  fs: number;
  /** The second plot: the phase, the group delay or the phase delay. */
  phase: "wrapped" | "unwrapped" | "delay" | "phase_delay";
  /** The third plot. */
  time: "impulse" | "step";
  /** Samples on the time axis; left out, as many as the response needs. */
  length: number | null;
  /** The region of convergence, as the number of poles outside it. */
  roc: number;
  /** The open side panel. */
  panel: "" | "design" | "solve" | "lessons" | "write" | "present";
  /** Design: the kind of filter. */
  family: "butterworth" | "chebyshev1" | "chebyshev2" | "elliptic" | "bessel" | "window" | "equiripple" | "boxcar" | "notch" | "resonator" | "comb";
  /** Design: which bands pass. */
  band: "lowpass" | "highpass" | "bandpass" | "bandstop";
  /** Design: the window of a windowed FIR filter. */
  window: "hamming" | "hann" | "blackman" | "boxcar";
  /** Design: the order of an IIR prototype. */
  order: number;
  /** Design: the order of an FIR filter or a comb. */
  fir_order: number;
  /** Design: the corner, or the lower one. */
  corner: number;
  /** Design: the upper corner. */
  upper: number;
  /** Design: the width of an equiripple filter's transition. */
  transition: number;
  /** Design: ripple in the pass band, in dB. */
  ripple: number;
  /** Design: depth of the stop band, in dB. */
  attenuation: number;
  /** Design: Q of a notch or a resonator. */
  quality: number;
  /** Design: a comb's feedback. */
  feedback: number;
  /** Design: from a specification, which is drawn on the magnitude. It uses band, ripple and attenuation. */
  mask: boolean;
  /** Design: the kind of filter that is to meet it. */
  mask_family: "butter" | "cheby1" | "cheby2" | "ellip" | "kaiser" | "equiripple";
  /** Design: the lowest edge of its bands. */
  edge1: number;
  /** Design: the second. */
  edge2: number;
  /** Design: the third, of a band filter. */
  edge3: number;
  /** Design: the fourth. */
  edge4: number;
  /** Show the Modes card. */
  modes: boolean;
  /** Show the Word length card. */
  quantise: boolean;
  /** Word length: fraction bits. */
  bits: number;
  /** Word length: the form whose coefficients are rounded. */
  rounding: "direct" | "sections";
  /** Show the probe. */
  probe: boolean;
  /** The probe's frequency, and that of the tone in Signals and Listen. */
  probe_at: number;
  /** The probe's radius. */
  probe_r: number;
  /** The time, in samples, of the probe's turning arrows. */
  turn: number;
  /** Show the heat map under the plane. */
  heat: boolean;
  /** Cut the surface along the circle. */
  cut: boolean;
  /** Show the Stages card. */
  stages: boolean;
  /** A link to a filter that is drawn in grey. */
  pin: string;
  /** The block diagram. */
  structure: "taps" | "direct1" | "direct2" | "transposed" | "cascade";
  /** What goes into the block diagram. */
  drive: "impulse" | "step";
  /** The sample that the block diagram, or the convolution by hand, has reached. */
  clock: number;
  /** Run the structure in fixed point, with as many fraction bits as Word length has. */
  fixed: boolean;
  /** Fixed point: sums lie within ±2 to this power. */
  integer_bits: number;
  /** Fixed point: what is done with a product's extra bits. */
  products: "round" | "truncate";
  /** Fixed point: what a sum that does not fit does. */
  overflow: "wrap" | "saturate";
  /** Fixed point: the height of the impulse or the step. */
  amplitude: number;
  /** Signals: the input. */
  signal: "pulse" | "step" | "sequence" | "tone" | "tones" | "square" | "sweep" | "noise";
  /** Signals: the typed sequence. */
  sequence: string;
  /** Signals: the second tone's frequency. */
  other_tone: number;
  /** Signals: the square wave's period, in samples. */
  period: number;
  /** Signals: which noise. */
  seed: number;
  /** Signals: sweep as cos(ω(n)·n), the usual slip. */
  wrong_sweep: boolean;
  /** Signals: the factor on the input. */
  scale: number;
  /** Signals: the input's delay, in samples. */
  shift: number;
  /** Signals: a second input. */
  added: "" | "pulse" | "step" | "tone" | "noise";
  /** Signals: convolve by hand. */
  walk: boolean;
  /** Sampling: the open lab. */
  lab: "twin" | "rates" | "converter";
  /** Sampling: how H(s) becomes the filter: matched z, bilinear, impulse invariance or zero-order hold. */
  mapping: "matched" | "bilinear" | "impulse" | "zoh";
  /** Sampling: the frequency at which the bilinear transform is prewarped; 0 is none. */
  warp: number;
  /** Sampling: the roots and gain of H(s), per sample, as a link.

It counts only while it maps to the filter. */
  analog: string;
  /** Sampling: the scale of the analog twin's frequency axis. */
  twin_axis: "linear" | "log";
  /** Sampling: keep one sample in this many. */
  factor: number;
  /** Sampling: the step of down- and upsampling. */
  rate_step: "zeroed" | "dropped" | "restored";
  /** Sampling: an RC low-pass ahead of the converter. */
  prefilter: boolean;
  /** Sampling: how many alias copies are added. */
  copies: number;
  /** Sampling: the analog tone, as a fraction of fs. */
  analog_tone: number;
  /** Listen: what plays. */
  source: "noise" | "buzz" | "sweep" | "tone" | "loop" | "file";
  /** Listen: without the filter. */
  bypass: boolean;
  /** Solve: the problem. */
  problem: string;
  /** Solve: a fresh problem of this kind, by its level and round. */
  practice: "" | "transform" | "inverse" | "response" | "convolution" | "loop" | "analog" | "transfer_function" | "difference_equation" | "poles_zeros" | "region" | "all_inverses" | "impulse_response" | "step_response" | "steady_state" | "transient" | "samples" | "value" | "initial_value" | "final_value" | "energy" | "frequency_response" | "magnitude" | "stable" | "causal" | "linear_phase" | "minimum_phase" | "fir_or_iir" | "filter_type" | "closed_loop";
  /** Solve: the problem is the filter on the plane, and follows it. */
  working_plane: boolean;
  /** Solve: the K at which a loop opens, if `letters` gives none. */
  loop_gain: number;
  /** Solve: what it has drawn. The page works this out, and leaves it out of links. */
  picture: string;
  /** Solve: the third plot has the problem's own signals.

For a signal, the plane has no system. Left out of links. */
  drawn: "" | "response" | "signal";
  /** A typed answer to a step's problem. */
  attempt: string;
  /** The open lesson, by name. */
  lesson: string;
  /** A lesson that travels in the link: its file, deflated, in base64url. */
  written: string;
  /** The lesson's step. */
  step: number;
  /** The open kind of challenge. */
  challenge: "" | "magnitude" | "impulse" | "choose" | "mask";
  /** The level of a challenge, or of practice. */
  level: number;
  /** Which one of that kind and level. */
  round: number;
  /** The chosen answer, from 0; −1 is none. */
  answer: number;
  /** A question in plain text, shown as a step. The editor writes lessons instead. */
  prompt: string;
  /** That question's condition, as JSON. */
  goal: string;
  /** The conditions of the goal that is being written, to be drawn. Left out of links. */
  sketch: string;
  /** What the step shows, and what can be touched. The page works this out, and leaves it out of links. */
  stage: string;
  /** Show the whole workbench beside the step, in place of its stage. */
  explore: boolean;
  /** The step is before a class, so nothing is marked. */
  poll: boolean;
  /** The class's answers are in, so the right one is marked. */
  revealed: boolean;
  /** The work on screen was not among them. */
  unsent: boolean;
  /** Those answers, to be drawn. The page leaves them out of links. */
  crowd: string;
  /** Hide the magnitude. */
  hide_magnitude: boolean;
  /** Hide the phase. */
  hide_phase: boolean;
  /** Hide the response in time. */
  hide_impulse: boolean;
  /** The plot that has its column to itself, such as magnitude. */
  enlarged: string;
  /** The plot that a small screen shows, such as phase or signal_out. */
  watch: string;
  /** The letter for a point of the plane. */
  symbol: "zeta" | "z";
  /** The sign in which feedback is shown and typed. */
  sign: "scipy" | "oppenheim";
  /** The colours. */
  theme: "system" | "light" | "dark";
}

interface Trace {
  x: number[];
  y: number[];
  style: string;
  name: string;
  stems?: boolean;
}

interface Axis {
  title?: string;
  prefix?: string;
  log?: boolean;
  exact?: boolean;
  step?: number;
  marks?: [number, string][];
  range: number[];
  suffix: string;
}

interface Handle {
  action: string;
  name: string;
  label: string;
  shape: "poles" | "zeros" | "grip";
  x: number;
  y: number;
  upright: boolean;
}

interface Zone {
  x: [number | null, number | null];
  y: [number | null, number | null];
  kind: "forbidden" | "wanted" | "stable";
  label: string;
}

interface Figure {
  traces: Trace[];
  x: Axis;
  y: Axis;
  note: string;
  handles?: Handle[];
  zones?: Zone[];
}

interface PlaneMark {
  shape: "poles" | "zeros" | "halos" | "arrows" | "path" | "bold-poles" | "bold-zeros" | "fine-poles" | "fine-zeros";
  points: Point[];
  colour: string;
}

interface PlaneFacts {
  ring: [number, number | null];
  origin: number;
  labels: string[];
  marks: PlaneMark[];
}

interface Slider {
  name: string;
  label: string;
  value: number;
  low: number;
  high: number;
  whole: boolean;
  stable: Point[] | null;
}

interface Sliders {
  sliders: Slider[];
  fault: string;
}

interface Amendments {
  gain: Point;
  roc?: number;
  zeros?: Point[];
  poles?: Point[];
  delay?: number;
  letters?: string;
}

interface Frame {
  views: Record<string, Payload>;
  time_span: [number, number];
  amend: Amendments;
  ms?: number;
}

type Command = "undo" | "redo" | "open" | "close" | "panel" | "enlarge" | "choose" | "set" | "play" | "step" | "pin" | "add-pole" | "add-zero" | "delete" | "mirror" | "zoom-in" | "zoom-out" | "zoom-fit" | "open-box" | "accept" | "prompts" | "share" | "copy-link" | "copy-embed" | "copy-code" | "figure" | "listen" | "watch" | "reset" | "menu" | "family" | "copy" | "solve" | "practise" | "place" | "check" | "edit-given" | "add-given" | "drop-given" | "check-question" | "work-out" | "all-steps" | "fill" | "lessons" | "leave" | "challenge" | "show-me" | "present" | "open-door" | "take-over" | "stand-down" | "end-room" | "ask" | "votes" | "reveal" | "unask" | "tallies" | "join" | "rejoin" | "leave-room" | "vote" | "to-question" | "projector" | "turn" | "conceal" | "draft";
type PainterName = "markup" | "drawing" | "formula" | "verdict" | "boxes" | "options" | "entry" | "frequency" | "slider" | "letters" | "plot" | "relief" | "plane" | "heat" | "sound" | "task";
