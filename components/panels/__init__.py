"""Each module or folder is one panel: its layout, beside the views and actions that feed it."""
