"""A site's folder and the work that is done in it: the Python API behind the web app. It is internal."""
