"""Files as people save them: xlsx packages, CSV and text, typed numbers, safe writes, limits."""
