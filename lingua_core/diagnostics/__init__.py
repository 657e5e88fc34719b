"""What every room reports a problem with, and the catalogue of codes. It imports no other room."""
