"""The way from one layout to another, in stages that can each be worked."""
