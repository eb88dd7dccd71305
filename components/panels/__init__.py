"""One module a panel: its layout, beside the views and actions that feed it."""
