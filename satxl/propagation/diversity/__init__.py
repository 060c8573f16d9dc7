"""Restoring a link in rain with a second site, satellite, attempt or band."""
