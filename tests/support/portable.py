"""Portable copies for the tests. Each function is compiled once in a process."""

from functools import cache

from satxl.files.package import Package
from satxl.hosts.portable.compiler.library import Library
from satxl.hosts.portable.function_library import function_library
from satxl.hosts.portable.portable_copy import portable_copy

from support.templates import example

LIBRARY = Library()


def portable(content, **options):
    return portable_copy(content, LIBRARY, **options)


@cache
def portable_example(name):
    return portable(example(name)).content


@cache
def library_workbook():
    return function_library([(48.85, 2.35)], LIBRARY).content


def with_definitions(content, change):
    """`change` gets each defined name's element, by its name."""
    package = Package(content)
    root = package.xml(package.workbook_part)
    change({each.get("name"): each for each in root.iterfind("{*}definedNames/{*}definedName")})
    package.set_xml(package.workbook_part, root)
    return package.content()


def without_record(content):
    """satxl's engine then has to calculate the definitions, and cannot run Python in their place."""
    return with_definitions(
        content, lambda names: (each := names["SATXL.fingerprints"]).getparent().remove(each)
    )
