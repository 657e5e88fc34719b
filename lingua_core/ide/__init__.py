"""One file a feature of the editor: offsets in, plain data out, no nodes. It imports the rooms before `files`.

The folders hold what the features are made of, and are not for callers: they do hand nodes around.
"""
