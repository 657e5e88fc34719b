"""What a hover says: facts, expansions, lessons and domains. Of `ide` it imports `context` and `markup`."""
