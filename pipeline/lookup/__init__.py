"""Reading a workspace: entities by any of their names, their links, their reasons and their changes."""
