"""The ionosphere: rotation, delay, absorption and scintillation."""
