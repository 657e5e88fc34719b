"""What can be known without a run: `intervals`, `rules`, `analysis`, `report`. It imports `semantics`."""
