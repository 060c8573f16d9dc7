"""What stands round a terminal or lies on it: trees, buildings, the sea, water."""
