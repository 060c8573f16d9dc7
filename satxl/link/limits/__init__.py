"""Regulatory limits on flux density and off-axis EIRP."""
