"""The one pool of worker processes, for checking, proving and marking. It knows nothing of Lingua.

A job is a call that can be pickled. A crash, a runaway or a cancellation costs only that job. `pool` is the parent's
side, and `worker` the other; this module imports neither, so that a worker starts without the parent's libraries.
"""
