"""Templates as data, and the one renderer that makes workbooks of them."""

from satxl.template.loading import load_template, template_names

__all__ = ["load_template", "template_names"]
