"""The web app: `crossdock serve`. It only calls the Python API in commands/."""
