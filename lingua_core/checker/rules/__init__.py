"""The checking of each declaration and instruction. It imports `ranges`, `symbols` and `notes`."""
