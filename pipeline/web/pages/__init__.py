"""Pages, rendered on the server from templates/. Here is what they all share."""
