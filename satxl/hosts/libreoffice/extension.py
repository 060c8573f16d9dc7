"""Build the Calc extension from the catalogue, and register it with LibreOffice."""

import io
import json
import os
import re
import sys
import tempfile
import zipfile
import zlib
from importlib import resources
from pathlib import Path
from typing import NamedTuple

from satxl._version import VERSION
from satxl.catalogue.definition import Function
from satxl.catalogue.describe import argument_help
from satxl.catalogue.library import functions
from satxl.hosts.libreoffice import addin, office
from satxl.hosts.libreoffice.addin.component import INTERFACE, SETTINGS_FILE

IDENTIFIER = "org.satxl"
# The first version known to bind a plain function name in an .xlsx file to an add-in. 7.4 does not.
OLDEST_OFFICE = (25, 2)
PYTHON_SUPPORT = "It needs LibreOffice's Python support: on Debian and Ubuntu, the package python3-uno."

_PACKAGE = "pythonpath/satxl_addin"
_LOADER = """\
import unohelper
from satxl_addin.component import SERVICE, SERVICES, create

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(create, SERVICE, SERVICES)
"""
_MANIFEST = """\
<?xml version="1.0" encoding="UTF-8"?>
<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
  <manifest:file-entry manifest:full-path="functions.idl"
    manifest:media-type="application/vnd.sun.star.uno-typelibrary;type=RDB"/>
  <manifest:file-entry manifest:full-path="loader.py"
    manifest:media-type="application/vnd.sun.star.uno-component;type=Python"/>
</manifest:manifest>
"""
_DESCRIPTION = """\
<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006">
  <identifier value="{identifier}"/>
  <version value="{version}"/>
  <display-name><name lang="en">satxl: satellite link budgets</name></display-name>
</description>
"""


class Installed(NamedTuple):
    version: str
    active: bool
    for_all_users: bool


def build(python: str = sys.executable) -> bytes:
    """The .oxt file, set to calculate with the satxl in `python`."""
    description = _DESCRIPTION.format(identifier=IDENTIFIER, version=current_version(python))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in {**_files(python), "description.xml": description}.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, text, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def current_version(python: str = sys.executable) -> str:
    """satxl's version and a checksum, which changes with the catalogue and with the interpreter."""
    return f"{VERSION}.{zlib.crc32(json.dumps(_files(python)).encode())}"


def worker_command(python: str = sys.executable) -> list[str]:
    # With -P, a file in the folder of an opened workbook cannot stand in for one of our modules.
    return [python, "-P", "-m", "satxl.hosts.libreoffice.worker"]


def require_recent_office() -> None:
    found = office.version()
    if found < OLDEST_OFFICE:
        raise office.OfficeError(
            f"LibreOffice is version {office.dotted(found)}, but satxl needs {office.dotted(OLDEST_OFFICE)} "
            "or later for its functions to work in an .xlsx file. Update LibreOffice."
        )


def install(profile: Path | None = None, python: str = sys.executable) -> str:
    """Register the extension in place of any earlier one, and say what was done.

    It is for the current user, or in `profile`. LibreOffice lets root install only for all users.
    """
    require_recent_office()
    with tempfile.TemporaryDirectory(prefix="satxl-") as folder:
        package = Path(folder, "satxl.oxt")
        package.write_bytes(build(python))
        try:
            _unopkg(["add", "--force", str(package)], _is_root(), profile)
        except office.OfficeError as error:
            advice = f"Close LibreOffice and try again. {PYTHON_SUPPORT}"
            raise office.OfficeError(f"The extension was not installed. {advice}\n{error}") from error
    whom = "all users" if _is_root() else "this user"
    return f"Installed {len(functions())} functions in LibreOffice Calc for {whom}. Restart it if it is open."


def uninstall(profile: Path | None = None) -> str:
    """Remove the extension, and say what was done."""
    found = installed(profile) if office.find_soffice() else None
    if found is None:
        return "The LibreOffice extension was not installed."
    if found.for_all_users and not _is_root():
        raise office.OfficeError("The LibreOffice extension is installed for all users. Remove it as root.")
    _unopkg(["remove", IDENTIFIER], found.for_all_users, profile)
    return "Removed the LibreOffice extension."


def installed(profile: Path | None = None) -> Installed | None:
    """The extension that Calc would load: a user's own comes before one for all users."""
    for shared in [True] if _is_root() else [False, True]:
        entry = rf"Identifier: {re.escape(IDENTIFIER)}\s+Version: (\S+).*?is registered: (\S+)"
        if match := re.search(entry, _unopkg(["list"], shared, profile), re.DOTALL):
            return Installed(match[1], match[2] == "yes", shared)
    return None


def _files(python: str) -> dict[str, str]:
    settings = {
        "worker": worker_command(python),
        "functions": {
            name: {
                "help": function.summary,
                "arguments": [[p.name, argument_help(p)] for p in function.parameters],
                "repeats": function.repeats,
                "per_cent": [at for at, p in enumerate(function.parameters) if p.kind.unit == "%"],
                "has_times": function.has_times,
            }
            for name, function in functions().items()
        },
    }
    sources = sorted(
        (file for file in resources.files(addin).iterdir() if file.name.endswith(".py")), key=str
    )
    return {
        "META-INF/manifest.xml": _MANIFEST,
        "functions.idl": _interface(),
        "loader.py": _LOADER,
        f"{_PACKAGE}/{SETTINGS_FILE}": json.dumps(settings, indent=1),
        **{f"{_PACKAGE}/{file.name}": file.read_text(encoding="utf-8") for file in sources},
    }


def _interface() -> str:
    """LibreOffice reads this source as a type library, so no SDK is needed to compile it."""
    outer, inner, name = INTERFACE.split(".")
    methods = "".join(map(_method, functions().values()))
    interface = f"interface {name} : com::sun::star::uno::XInterface {{\n{methods}}};"
    return f"module {outer} {{ module {inner} {{ {interface} }}; }};\n"


def _method(function: Function) -> str:
    kinds = ["com::sun::star::beans::XPropertySet"]
    kinds += ["sequence<any>" if parameter.repeats else "any" for parameter in function.parameters]
    arguments = ", ".join(f"[in] {kind} argument{place}" for place, kind in enumerate(kinds))
    return f"  any {function.name}({arguments});\n"


def _unopkg(arguments: list[str], shared: bool, profile: Path | None) -> str:
    soffice = office.require_soffice()
    options = [*(["--shared"] if shared else []), *(office.profile_options(profile) if profile else [])]
    return office.run_program(soffice.with_stem("unopkg"), [*arguments, *options])


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0
