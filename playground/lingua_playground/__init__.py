"""What the playground's workers run: JSON in, JSON out. It imports `lingua_core`, but not its `files` or `cli`."""
