"""The parts of completion. Of `ide` it imports `context`, `teaching` and `snippets`."""
