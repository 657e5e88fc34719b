"""From findings and the trial run to diagnostics. It imports all the rest of `checker`."""
