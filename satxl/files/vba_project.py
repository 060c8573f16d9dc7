"""Which functions a workbook's own VBA defines. The source is only read, never run."""

import re

from pyopenvba.cfb import CFB
from pyopenvba.vba import parse_vba_project

# The line by which `satxl upgrade` tells our modules from a user's, in every release.
OWNERSHIP_MARK = "' Part of satxl. `satxl upgrade` replaces this module"
# Excel hides a private function from its lists, but a cell can still call it. Declare names one in a DLL.
_FUNCTION = re.compile(
    r"(?:^|:)[ \t]*(?:(?:Public|Private|Static|Declare|PtrSafe)[ \t]+)*"
    r"(?:Function|Property[ \t]+Get)[ \t]+(\w+)",
    re.I | re.M,
)
_CONTINUATION = re.compile(r"[ \t]_[ \t]*\r?\n")
_TEXT_OR_COMMENT = re.compile(r'"[^"\n]*"|(?:\'|\bRem\b).*', re.I)


def foreign_functions(project: bytes) -> frozenset[str]:
    """Their names in upper case, but for those in satxl's own modules."""
    try:
        modules = parse_vba_project(CFB.from_bytes(project)).modules
        sources = [module.source for module in modules if OWNERSHIP_MARK not in module.source]
    except Exception:  # a project too damaged to read defines nothing that Excel could call either
        return frozenset()
    code = _TEXT_OR_COMMENT.sub("", _CONTINUATION.sub(" ", "\n".join(sources)))
    return frozenset(name.upper() for name in _FUNCTION.findall(code))
