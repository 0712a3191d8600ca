"""House rules applied to layouts: checking them, repairing a layout, and naming contradictions."""
