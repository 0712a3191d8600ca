"""What the product stores: run folders, checkpoints and dispatch state."""
