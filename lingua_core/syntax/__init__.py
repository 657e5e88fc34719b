"""From text to tree and back: `tree`, `parsing`, `recovery`, `document`, `printing`. It imports `diagnostics`."""
