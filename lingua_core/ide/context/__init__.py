"""What stands at and around the cursor, for all the features. It imports nothing else of `ide`."""
