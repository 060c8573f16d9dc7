"""Which functions a workbook's own VBA defines. The source is only read, never run."""

import re

from pyopenvba.cfb import CFB
from pyopenvba.vba import parse_vba_project

# The line by which `satxl upgrade` tells our modules from a user's, in every release.
OWNERSHIP_MARK = "' Part of satxl. `satxl upgrade` replaces this module"
_PUBLIC_FUNCTION = re.compile(r"^[ \t]*(?:Public[ \t]+)?(?:Static[ \t]+)?Function[ \t]+(\w+)", re.I | re.M)


def foreign_functions(project: bytes) -> frozenset[str]:
    """Their names in upper case, but for those in satxl's own modules."""
    try:
        modules = parse_vba_project(CFB.from_bytes(project)).modules
        sources = [module.source for module in modules if OWNERSHIP_MARK not in module.source]
    except Exception:  # a project too damaged to read defines nothing that Excel could call either
        return frozenset()
    return frozenset(name.upper() for source in sources for name in _PUBLIC_FUNCTION.findall(source))
