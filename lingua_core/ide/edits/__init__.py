"""The parts of fixes and renaming, and what makes them keep the meaning. Of `ide` it imports `context`."""
