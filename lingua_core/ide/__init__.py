"""One file a feature of the editor: offsets in, plain data out."""
