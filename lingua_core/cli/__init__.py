"""The `lingua` command. It may import every other room."""
