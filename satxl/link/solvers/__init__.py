"""Budgets worked backwards: availability, antenna size and throughput."""
