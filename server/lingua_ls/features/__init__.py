"""The handlers: each turns a request into offsets, asks `lingua_core`, and turns the answer back."""
