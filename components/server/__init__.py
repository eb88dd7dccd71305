"""What travels between the browser and the server, and how."""
