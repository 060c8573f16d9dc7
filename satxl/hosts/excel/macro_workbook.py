"""Put our VBA into a workbook: to make it self-contained, or to bring it up to date."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.exceptions import PyOpenVBAError
from pyopenvba.vba import VBAModuleKind, VBAProject

from satxl.catalogue.errors import InputError
from satxl.catalogue.library import functions
from satxl.files.package import MACRO_WORKBOOK_TYPE, Package
from satxl.files.vba_project import OWNERSHIP_MARK
from satxl.hosts.excel import wizard
from satxl.hosts.excel.dynamic_form import mark_calls_dynamic
from satxl.hosts.excel.vba_source import function_modules

_PUBLIC_PROCEDURE = re.compile(r"^[ \t]*(?:Public +)?(?:Static +)?(?:Function|Sub) +(\w+)", re.I | re.M)


def with_vba(xlsx: bytes) -> bytes:
    """A calculated .xlsx as an .xlsm that needs no add-in. Its cached values are kept."""
    package = Package(xlsx)
    package.set_content_type(package.workbook_part, MACRO_WORKBOOK_TYPE)
    mark_calls_dynamic(package)
    return with_modules(package, function_modules(wizard.add_help(package))).content()


def upgraded(xlsm: bytes) -> bytes:
    """An .xlsm with this release's VBA in place of an earlier one's. All else stays as it is."""
    package = Package(xlsm)
    if package.content_type(package.workbook_part) != MACRO_WORKBOOK_TYPE:
        raise InputError("It is not an .xlsm workbook. An .xlsx uses the add-in, and needs no upgrade.")
    return with_modules(package, function_modules(wizard.add_help(package))).content()


def with_modules(package: Package, modules: dict[str, str]) -> Package:
    """The package with these modules as its only satxl ones. Other modules are kept."""
    with _temporary_copy(package) as path:
        with ExcelFile(path) as workbook:
            project = workbook.vba_project() if workbook.has_vba_project() else workbook.add_vba_project()
            _require_editable(workbook, project)
            for module in list(project.modules):
                if module.kind is VBAModuleKind.standard and OWNERSHIP_MARK in module.source:
                    project.delete_module(module.name)
            _require_free_names(project, modules)
            for name, source in modules.items():
                project.add_module(name, source.replace("\n", "\r\n"))
            workbook.save()
        return Package(path.read_bytes())


def modules_in(content: bytes) -> dict[str, str]:
    """The source of each module of an .xlsm or .xlam, by name."""
    with _temporary_copy(Package(content)) as path, ExcelFile(path) as workbook:
        return {name: source.replace("\r\n", "\n") for name, source in workbook.vba_modules().items()}


@contextmanager
def _temporary_copy(package: Package) -> Iterator[Path]:
    """pyopenvba works on files only."""
    with tempfile.TemporaryDirectory(prefix="satxl-") as folder:
        path = Path(folder, "workbook.xlsm")
        path.write_bytes(package.content())
        try:
            yield path
        except PyOpenVBAError as error:
            raise InputError(f"Its VBA project cannot be read or changed: {error}") from error


def _require_editable(workbook: ExcelFile, project: VBAProject) -> None:
    if project.protection and project.protection.has_password:
        raise InputError("Its VBA project is locked. Take the password off in the VBA editor, and try again.")
    if workbook.vba_signature().present:
        raise InputError(
            "Its VBA project is signed, and any change would break the signature. "
            "Remove the signature in the VBA editor, try again, and sign the result."
        )


def _require_free_names(project: VBAProject, modules: dict[str, str]) -> None:
    ours = {name.upper() for name in (*modules, *functions())}
    for module in project.modules:
        standard = module.kind is VBAModuleKind.standard
        for name in (module.name, *(_PUBLIC_PROCEDURE.findall(module.source) if standard else ())):
            if name.upper() in ours:
                raise InputError(
                    f"Its own module {module.name} uses the name {name}, which satxl needs. "
                    "Rename that in the VBA editor, and try again."
                )
