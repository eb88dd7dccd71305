"""The parts of the workbench that a lesson step can put on its stage, by the names that lesson files use.

A picture or a read-out has the name of its view. A control is marked with `ui.part`.
"""

# Plots and diagrams, with their titles. Each fills the space that it is given.
PICTURES = {
    "magnitude": "Magnitude",
    "phase": "Phase or group delay",
    "impulse": "Impulse or step response",
    "phasor": "A tone through it",
    "weighted": "The weighted response",
    "sums": "Partial sums",
    "signal_in": "Input",
    "signal_out": "Output",
    "spectra": "Spectra",
    "sweep_frequency": "A sweep’s frequency",
    "diagram": "Block diagram",
    "clocked": "The diagram’s output",
    "fixed_output": "Output in fixed point",
    "fixed_error": "Error in fixed point",
    "surface": "Surface",
    "rim": "The surface’s rim",
    "s_plane": "s-plane",
    "twin_magnitude": "Analog and digital magnitudes",
    "twin_phase": "Analog and digital phases",
    "twin_impulse": "Analog and digital impulse responses",
    "circuit": "RC circuit",
    "rate_time": "Downsampled, in time",
    "rate_spectrum": "Downsampled spectrum",
    "rate_roots": "Downsampled roots",
    "averaging": "Averaging converter",
    "aliases": "Alias copies",
    "folding": "A sampled tone",
}
# Text and formulas, which take the height that they need.
READOUTS = (
    "transfer", "equation", "probe_arrows", "tone_measures", "closed_form", "stage_list", "word_length",
    "transforms", "convolution_sum", "fixed_words", "alias_figures", "mask_verdict", "analog_formula",
)  # fmt: skip
# What is shown in the plane's own panel. The plane is always there, so "plane" alone means no picture.
CAPTIONS = ("plane", "verdict", "description", "region", "arrows")
# Sliders and boxes that a step can let the learner use.
CONTROLS = (
    "letters", "b", "a", "gain", "delay", "roc", "probe_at", "probe_r", "turn", "sequence", "shift", "clock",
    "bits", "warp", "factor", "copies", "analog_tone",
)  # fmt: skip
# What is done on the plane, or in the toolbar. To `add` is also to delete.
FREEDOMS = ("poles", "zeros", "probe", "add", "mirror", "listen")

# What a step may list under `show`, and under `touch`.
SHOWN = (*PICTURES, *READOUTS, *CAPTIONS)
TOUCHED = (*CONTROLS, *FREEDOMS)
# What a lesson's claim can be about.
PLOTS = tuple(
    name for name in PICTURES if name not in ("phasor", "diagram", "surface", "rim", "circuit", "rate_roots")
)
TEXTS = (*READOUTS, "description", "diagram", "diagram_note", "circuit")
