"""One file a feature of the editor: offsets in, plain data out, no nodes. It imports the rooms before `files`."""
