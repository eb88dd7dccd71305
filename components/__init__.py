"""The Dash front end and the live channel. Nothing here is public."""
