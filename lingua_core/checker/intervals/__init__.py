"""Facts about values, and what operations and yokes make of them. It imports no other part of `checker`."""
