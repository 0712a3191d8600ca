"""From a campaign file to the list of its runs."""
