"""The satellite's transponder, and the amplifiers at both ends of the uplink."""
