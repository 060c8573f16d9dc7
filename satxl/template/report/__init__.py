"""The customer's pages. They work nothing out: each figure on them is a cell of the template."""
