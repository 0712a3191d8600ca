"""Measuring and comparing the stored runs of a campaign."""
