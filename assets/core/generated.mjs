// Written by `make generate` from components/. Do not edit.

/** @type {Doc} */
export const DEFAULTS = {"zeros": [], "poles": [], "gain": [1.0, 0.0], "delay": 0, "hold": "fixed", "formula": "", "letters": "", "letter": "", "pull": null, "title": "", "embed": false, "mirror": true, "snap": true, "reciprocal": false, "move": "free", "selected": "", "zoom": 1.0, "pan_x": 0.0, "pan_y": 0.0, "tab": "response", "magnitude": "db", "axis": "linear", "unit": "pi", "fs": 16000.0, "phase": "wrapped", "time": "impulse", "length": null, "roc": 0, "panel": "", "family": "butterworth", "band": "lowpass", "window": "hamming", "order": 4, "fir_order": 24, "corner": 0.2, "upper": 0.4, "transition": 0.1, "ripple": 1.0, "attenuation": 40.0, "quality": 5.0, "feedback": 0.8, "mask": false, "mask_family": "ellip", "edge1": 0.2, "edge2": 0.3, "edge3": 0.5, "edge4": 0.6, "modes": false, "quantise": false, "bits": 8, "rounding": "direct", "probe": false, "probe_at": 0.25, "probe_r": 1.0, "turn": 0.0, "heat": false, "cut": false, "stages": false, "pin": "", "structure": "direct2", "drive": "impulse", "clock": 0, "fixed": false, "integer_bits": 2, "products": "round", "overflow": "wrap", "amplitude": 0.9375, "signal": "tone", "sequence": "1, 2, 3", "other_tone": 0.75, "period": 16, "seed": 1, "wrong_sweep": false, "scale": 1.0, "shift": 0, "added": "", "walk": false, "lab": "twin", "mapping": "matched", "warp": 0.0, "analog": "", "twin_axis": "log", "factor": 2, "rate_step": "zeroed", "prefilter": false, "copies": 4, "analog_tone": 0.25, "source": "noise", "bypass": false, "problem": "", "practice": "", "working_plane": false, "loop_gain": 1.0, "picture": "", "drawn": "", "attempt": "", "lesson": "", "written": "", "step": 1, "challenge": "", "level": 1, "round": 1, "answer": -1, "prompt": "", "goal": "", "sketch": "", "stage": "", "explore": false, "poll": false, "revealed": false, "unsent": false, "crowd": "", "hide_magnitude": false, "hide_phase": false, "hide_impulse": false, "enlarged": "", "watch": "", "symbol": "zeta", "sign": "scipy", "theme": "system"};

export const BOUNDS = {"delay": {"min": 0, "max": 4096}, "zoom": {"min": 0.001, "max": 1000000.0}, "pan_x": {"min": -10000.0, "max": 10000.0}, "pan_y": {"min": -10000.0, "max": 10000.0}, "fs": {"min": 0.001, "max": 1000000000000.0}, "length": {"min": 2, "max": 16384}, "roc": {"min": 0, "max": 1024}, "order": {"min": 1, "max": 32}, "fir_order": {"min": 1, "max": 1024}, "corner": {"min": 0, "max": 1}, "upper": {"min": 0, "max": 1}, "transition": {"min": 0, "max": 1}, "ripple": {"min": 0.0001, "max": 40}, "attenuation": {"min": 1, "max": 240}, "quality": {"min": 0.01, "max": 1000000.0}, "feedback": {"min": 0, "max": 1}, "edge1": {"min": 0, "max": 1}, "edge2": {"min": 0, "max": 1}, "edge3": {"min": 0, "max": 1}, "edge4": {"min": 0, "max": 1}, "bits": {"min": 1, "max": 32}, "probe_at": {"min": -1, "max": 1}, "probe_r": {"min": 0.01, "max": 100}, "turn": {"min": 0, "max": 16}, "clock": {"min": 0, "max": 47}, "integer_bits": {"min": 0, "max": 16}, "amplitude": {"min": 0, "max": 1000}, "other_tone": {"min": 0, "max": 1}, "period": {"min": 2, "max": 64}, "seed": {"min": 0, "max": 99}, "scale": {"min": -100, "max": 100}, "shift": {"min": 0, "max": 24}, "warp": {"min": 0, "max": 0.99}, "factor": {"min": 2, "max": 8}, "copies": {"min": 1, "max": 100}, "analog_tone": {"min": 0, "max": 2}, "loop_gain": {"min": -1000000000000.0, "max": 1000000000000.0}, "step": {"min": 1, "max": 99}, "level": {"min": 1, "max": 3}, "round": {"min": 0, "max": 999999999}, "answer": {"min": -1, "max": 7}};

/** @type {Key[]} */
export const FLEETING_KEYS = ["selected", "zoom", "pan_x", "pan_y", "panel", "tab", "lab", "watch", "probe_at", "probe_r", "turn", "clock", "picture", "crowd", "letter", "explore", "sketch"];

/** @type {Key[]} */
export const PERSONAL_KEYS = ["symbol", "sign", "theme", "embed"];

/** @type {Key[]} */
export const STEP_KEYS = ["lesson", "written", "step", "challenge", "level", "round"];

/** @type {Key[]} */
export const HIDING_KEYS = ["hide_magnitude", "hide_phase", "hide_impulse"];

/** @type {Key[]} */
export const FILTER_KEYS = ["zeros", "poles", "gain", "delay"];

/** @type {Key[]} */
export const UNLINKED_KEYS = ["selected", "picture", "drawn", "crowd", "letter", "pull", "stage", "sketch"];

/** @type {Command[]} */
export const COMMANDS = ["undo", "redo", "open", "close", "panel", "enlarge", "choose", "set", "play", "step", "pin", "add-pole", "add-zero", "delete", "mirror", "zoom-in", "zoom-out", "zoom-fit", "open-box", "accept", "prompts", "share", "copy-link", "copy-embed", "copy-code", "figure", "listen", "watch", "reset", "menu", "family", "copy", "solve", "practise", "place", "check", "edit-given", "add-given", "drop-given", "check-question", "work-out", "all-steps", "fill", "lessons", "leave", "challenge", "show-me", "present", "open-door", "take-over", "stand-down", "end-room", "ask", "votes", "reveal", "unask", "tallies", "join", "rejoin", "leave-room", "vote", "to-question", "projector", "turn", "conceal", "draft"];

/** @type {PainterName[]} */
export const PAINTERS = ["markup", "drawing", "formula", "verdict", "boxes", "options", "entry", "frequency", "slider", "letters", "plot", "relief", "plane", "heat", "sound", "task"];

export const PICTURES = ["magnitude", "phase", "impulse", "phasor", "weighted", "sums", "signal_in", "signal_out", "spectra", "sweep_frequency", "diagram", "clocked", "fixed_output", "fixed_error", "surface", "rim", "s_plane", "twin_magnitude", "twin_phase", "twin_impulse", "circuit", "rate_time", "rate_spectrum", "rate_roots", "averaging", "aliases", "folding"];

export const READOUTS = ["transfer", "equation", "probe_arrows", "tone_measures", "closed_form", "stage_list", "word_length", "transforms", "convolution_sum", "fixed_words", "alias_figures", "mask_verdict", "analog_formula"];

export const CONTROLS = ["letters", "b", "a", "gain", "delay", "roc", "probe_at", "probe_r", "turn", "sequence", "shift", "clock", "bits", "warp", "factor", "copies", "analog_tone"];

export const MAX_ROOTS = 1024;

export const MAX_TEXT = 1000000;
