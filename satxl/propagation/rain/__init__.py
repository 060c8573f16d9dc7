"""Rain attenuation: one module for each model, and `attenuation`, which chooses among them."""
