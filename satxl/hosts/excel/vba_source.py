"""The VBA as text: the modules written in vba/, and a wrapper for each catalogue function."""

import textwrap
import unicodedata
from collections.abc import Iterable
from importlib import metadata
from itertools import groupby

from satxl.catalogue.definition import Function, Parameter, Topic
from satxl.catalogue.library import functions
from satxl.files.shipped import shipped_folder
from satxl.files.vba_project import OWNERSHIP_MARK

# Excel's own wizard categories; those of a workbook are numbered on from here.
BUILT_IN_CATEGORIES = 19
LONGEST_HELP = 255

_RUNTIME = ("SatxlBridge", "SatxlPython")
_LINE_WIDTH = 110
# [MS-VBAL] 3.3.5.2: none of these may name a function or an argument.
_RESERVED_WORDS = """
    abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate cdbl
    cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug decimal
    declare defbool defbyte defcur defdate defdbl defdec defint deflng deflnglng deflngptr defobj defsng
    defstr defvar dim do doevents double each else elseif empty end endif enum eqv erase event exit false fix
    for friend function get global gosub goto if imp implements in input inputb int integer is lbound len
    lenb let like lineinput local lock long longlong longptr loop lset me mod new next not nothing null on
    open option optional or paramarray preserve print private pset public put raiseevent redim rem resume
    return rset scale seek select set sgn shared single spc static stop string sub tab then to true type
    typeof ubound unlock until variant wend while with withevents write xor
"""
RESERVED = frozenset(_RESERVED_WORDS.split())
_SPELLED = {
    "°": " deg", "−": "-", "–": "-", "—": "-", "×": "x", "·": " ", "≤": "<=", "≥": ">=", "±": "+/-",
    "≈": "~", "²": "^2", "³": "^3", "µ": "u", "μ": "u", "‘": "'", "’": "'", "“": '"', "”": '"', "√": "sqrt",
}  # fmt: skip


def generated_files() -> dict[str, str]:
    """The wrappers as they are kept in vba/, by file name."""
    return {f"{name}.bas": source for name, source in wrapper_modules().items()}


def function_modules(category: int) -> dict[str, str]:
    """All that a workbook or the add-in needs to calculate, by module name."""
    return {name: written(f"{name}.bas") for name in _RUNTIME} | wrapper_modules(category)


def written(file_name: str) -> str:
    """A file of vba/, bound to the DLL of the installed xlwings."""
    source = shipped_folder("vba").joinpath(file_name).read_text(encoding="ascii")
    return source.replace("-0.0.0.dll", f"-{metadata.version('xlwings')}.dll")


def wrapper_modules(category: int = BUILT_IN_CATEGORIES + 1) -> dict[str, str]:
    """A module for each topic, so that none comes near the size at which VBA falters."""
    modules = {}
    for topic, members in groupby(functions().values(), lambda function: function.topic):
        wrappers = (wrapper(function, category) for function in members)
        modules[_module_name(topic)] = generated_module(_module_name(topic), "", wrappers)
    return modules


def generated_module(name: str, options: str, procedures: Iterable[str]) -> str:
    heading = (
        f'Attribute VB_Name = "{name}"\n'
        f"{OWNERSHIP_MARK}, which is generated from the catalogue.\n"
        f"Option Explicit\n{options}"
    )
    return "\n".join([heading, *procedures])


def wrapper(function: Function, category: int) -> str:
    name = function.name
    if name.lower() in RESERVED:
        raise TypeError(f"{name} is a keyword of VBA, so it cannot name a sheet function")
    parameters = declared_parameters(function)
    names = [_argument_name(function, parameter) for parameter in parameters]
    declarations = ", ".join(map(_declaration, parameters, names))
    if function.repeats:
        # VBA cannot hand a ParamArray on as it is.
        body = ["Dim satxlRepeated As Variant", f"satxlRepeated = {names[-1]}"]
        given = f"{_array(names[:-1])}, satxlRepeated"
    else:
        body, given = [], _array(names)
    if per_cent := "".join("%" if p.kind.unit == "%" and not p.repeats else "-" for p in parameters).rstrip(
        "-"
    ):
        given += f', perCent:="{per_cent}"'
    given += ", hasTimes:=True" * function.has_times
    description = clipped(plain_ascii(function.summary)).replace('"', '""')
    return "\n".join(
        [
            _continued(f"Public Function {name}({declarations}) As Variant", indent=""),
            f'Attribute {name}.VB_Description = "{description}"',
            f'Attribute {name}.VB_ProcData.VB_Invoke_Func = " \\n{category}"',
            *map(_continued, [*body, f'{name} = SatxlCall("{name}", {given})']),
            "End Function\n",
        ]
    )


def declared_parameters(function: Function) -> list[Parameter]:
    """VBA allows no Optional beside a ParamArray, so there the ParamArray takes those too."""
    return [p for p in function.parameters if p.required or not function.repeats]


def clipped(text: str) -> str:
    """Help text that fits the function wizard."""
    return textwrap.shorten(text, LONGEST_HELP, placeholder=" ...")


def plain_ascii(text: str) -> str:
    """A module is stored in a Windows code page; only ASCII reads the same in all of them."""
    return " ".join("".join(map(_ascii_character, text)).split())


def _ascii_character(character: str) -> str:
    if character in _SPELLED:
        return _SPELLED[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1].replace("LAMDA", "LAMBDA")
        return letter.title() if "CAPITAL" in name else letter.lower()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"


def _module_name(topic: Topic) -> str:
    return f"Satxl{topic.name.title().replace('_', '')}Functions"


def _argument_name(function: Function, parameter: Parameter) -> str:
    """One name that VBA refuses would stop every function from compiling."""
    refused = parameter.name in RESERVED or parameter.name.upper() == function.name
    return f"{parameter.name}_value" if refused else parameter.name


def _declaration(parameter: Parameter, name: str) -> str:
    if parameter.repeats:
        return f"ParamArray {name}() As Variant"
    return f"{'' if parameter.required else 'Optional '}{name} As Variant"


def _array(names: list[str]) -> str:
    return f"Array({', '.join(names)})" if names else "Empty"


def _continued(statement: str, indent: str = "    ") -> str:
    """A statement broken after commas into lines."""
    first, *others = statement.split(", ")
    lines = [indent + first]
    for piece in others:
        if len(lines[-1]) + len(piece) + len(", , _") > _LINE_WIDTH:
            lines[-1] += ", _"
            lines.append(f"        {piece}")
        else:
            lines[-1] += f", {piece}"
    return "\n".join(lines)
