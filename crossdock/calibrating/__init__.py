"""Fitting the model's times and habits to a site's own record of doors and stamps."""
