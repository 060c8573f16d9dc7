"""Find the files that come with satxl."""

from pathlib import Path


def shipped_folder(name: str) -> Path:
    """`templates` or `vba`: inside the package once it is installed, beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / f"_{name}" if (package / f"_{name}").is_dir() else package.parent / name
