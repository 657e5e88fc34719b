"""The file system, for the command and the server alike."""
