"""Fades in time: how often, how long, in which month, and at another frequency."""
