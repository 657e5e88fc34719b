"""What can be known without a run: `ranges`, `rules`, `analysis`, `report`. It imports `semantics`."""
