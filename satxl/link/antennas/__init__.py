"""Earth-station antennas: the main beam and the sidelobes."""
