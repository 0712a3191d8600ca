"""The routes of the app. Those under /app/ serve its own pages, and may change in any version."""
