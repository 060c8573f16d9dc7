"""Find the names and help texts that Excel, VBA or LibreOffice would refuse or mistake for something else."""

import re
from collections import Counter
from functools import cache
from importlib import metadata

from openpyxl.utils import column_index_from_string
from pyopenvba.formula._calc.catalog import EXCEL_FUNCTIONS
from pyvbaanalysis.lexer.keyword_table import CONTEXTUAL_KEYWORDS, RESERVED_IDENTIFIERS

from satxl.catalogue.describe import argument_help

# Calc's functions that Excel lacks, those with a dot aside. A test holds this against a real LibreOffice.
CALC_FUNCTIONS = frozenset(
    re.findall(
        r"\w+",
        """B CHISQDIST CHISQINV COLOR CONVERT_OOO CURRENT DAYSINMONTH DAYSINYEAR DDE EASTERSUNDAY ERRORTYPE
        FORMULA FOURIER ISLEAPYEAR MONTHS OPT_BARRIER OPT_PROB_HIT OPT_PROB_INMONEY
        OPT_TOUCH RAWSUBTRACT REGEX ROT13 ROUNDSIG SKEWP STYLE WEEKS WEEKSINYEAR WEEKNUM_EXCEL2003 WEEKNUM_OOO
        YEARS CUMIPMT_ADD CUMPRINC_ADD EFFECT_ADD GCD_EXCEL2003 ISEVEN_ADD ISODD_ADD LCM_EXCEL2003 JIS
        NETWORKDAYS_EXCEL2003 NOMINAL_ADD""",
    )
)
# `Name` and `Time` are statements, though not reserved words.
VBA_KEYWORDS = {word.upper() for word in (*RESERVED_IDENTIFIERS, *CONTEXTUAL_KEYWORDS, "Name", "Time")}
LONGEST_NAME = 255
LONGEST_WIZARD_TEXT = 255
LONGEST_ARGUMENT_LIST = 230  # the wizard breaks near 254 characters
MOST_ARGUMENTS = 20

# English, German, French and Portuguese, Spanish, Dutch and Swedish, Polish, Hungarian, Finnish.
_ROW_AND_COLUMN = ("RC", "ZS", "LC", "FC", "RK", "WK", "SO", "RS")
_LAST_COLUMN, _LAST_ROW = 16384, 1048576
_PUBLIC = re.compile(
    r"^(?:Public (?:Declare (?:PtrSafe )?)?)?(?:Function|Sub|Const) (\w+)|^Public (\w+) As", re.MULTILINE
)


def is_cell_reference(name):
    if re.fullmatch(r"R\d*(C\d*)?|C\d*", name.upper()):
        return True
    a1 = re.fullmatch(r"([A-Z]{1,3})(\d+)", name.upper())
    return bool(a1) and column_index_from_string(a1[1]) <= _LAST_COLUMN and 1 <= int(a1[2]) <= _LAST_ROW


def starts_like_a_reference(name):
    """Excel refuses a name that starts like an R1C1 reference, whose letters follow its language."""
    return bool(re.match(rf"([A-Z]|{'|'.join(_ROW_AND_COLUMN)})(\d|$)", name.upper()))


@cache
def xlwings_names():
    """The public names of the VBA modules that xlwings adds to a project, and of the modules."""
    modules = [file for file in metadata.files("xlwings") if re.fullmatch(r"xlwings\w*\.bas", file.name)]
    source = "\n".join(file.read_text(encoding="latin-1") for file in modules)
    return {"XLWINGS", "DICTIONARY"} | {"".join(match).upper() for match in _PUBLIC.findall(source)}


def name_faults(name):
    """What is wrong with a name, whatever it names."""
    upper = name.upper()
    checks = {
        "is not a letter followed by letters, digits and _": not re.fullmatch(r"[A-Z][A-Z0-9_]*", upper),
        f"is longer than {LONGEST_NAME} characters": len(name) > LONGEST_NAME,
        "reads as a cell reference": is_cell_reference(name),
        "is a function of Excel": upper in EXCEL_FUNCTIONS,
        "is a function of LibreOffice": upper in CALC_FUNCTIONS,
        "is a VBA keyword": upper in VBA_KEYWORDS,
        "is a name of xlwings": upper in xlwings_names(),
    }
    return [f"{name} {fault}" for fault, found in checks.items() if found]


def function_faults(function):
    names = [parameter.name for parameter in function.parameters]
    faults = [
        fault for name in {function.name, *names} - {"name"} for fault in name_faults(name)
    ]  # VBA lets an argument be Name
    faults += ["it starts like an R1C1 reference"] * starts_like_a_reference(function.name)
    faults += [f"{name} is used twice" for name in _repeated([function.name, *names])]
    if len(names) > MOST_ARGUMENTS:
        faults.append(f"it has more than {MOST_ARGUMENTS} arguments")
    if len(",".join(names)) > LONGEST_ARGUMENT_LIST:
        faults.append(f"its argument names are longer than {LONGEST_ARGUMENT_LIST} characters together")
    texts = {function.name: function.summary} | {p.name: argument_help(p) for p in function.parameters}
    faults += [
        f"the help of {name} has {len(text)} characters, not 1 to {LONGEST_WIZARD_TEXT}"
        for name, text in texts.items()
        if not 0 < len(text) <= LONGEST_WIZARD_TEXT
    ]
    return [f"{function.name}: {fault}" for fault in faults]


def cell_name_faults(names, function_names):
    """`names` are those of one workbook. A defined name hides a function of the same name."""
    names = [name for name in names if not name.startswith("_xl")]
    faults = [fault for name in names for fault in name_faults(name)]
    faults += [f"{name} starts like an R1C1 reference" for name in names if starts_like_a_reference(name)]
    faults += [f"{name} hides the satxl function" for name in names if name.upper() in function_names]
    return faults + [f"{name} is used twice" for name in _repeated(names)]


def _repeated(names):
    return [name for name, count in Counter(name.upper() for name in names).items() if count > 1]
