"""Drive a running LibreOffice. This script runs in LibreOffice's Python: see support.calc."""

import json
import sys
import time
import traceback
from contextlib import suppress

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException

FORMULA_CELLS = 16


class Driver:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        for _ in range(1200):
            try:
                context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                break
            except NoConnectException:
                time.sleep(0.1)
        self.services = context.ServiceManager
        self.desktop = self.services.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        self.document = None

    def open(self, url):
        if self.document:
            self.document.close(True)
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, _options(Hidden=True))

    def recalculate(self):
        self.document.calculateAll()

    def enter(self, address, content):
        self.document.Sheets[0].getCellRangeByName(address).setFormula(content)

    def insert(self, sheet, kind, before):
        """Insert one of the "Rows" or "Columns", counted from 1."""
        getattr(self.document.Sheets[sheet], kind).insertByIndex(before - 1, 1)

    def rename(self, sheet, name):
        self.document.Sheets[sheet].Name = name

    def save(self, url, filter_name):
        self.document.storeToURL(url, _options(FilterName=filter_name))

    def values(self):
        """[sheet, row, column, value] of each formula cell, counted from 1."""
        cells = []
        for sheet in self.document.Sheets:
            name = sheet.Name
            for block in sheet.queryContentCells(FORMULA_CELLS):
                at = block.RangeAddress
                for row, values in enumerate(block.getDataArray(), at.StartRow):
                    for column, value in enumerate(values, at.StartColumn):
                        if value is None:
                            value = {"error": sheet.getCellByPosition(column, row).String}
                        cells.append([name, row + 1, column + 1, value])
        return cells

    def wizard(self):
        """The function wizard's entries, by name: the help, and each argument's name and help."""
        entries = self.services.createInstance("com.sun.star.sheet.FunctionDescriptions")
        entries = [{item.Name: item.Value for item in entry} for entry in entries]
        return {
            entry["Name"]: [entry["Description"], [[a.Name, a.Description] for a in entry["Arguments"] or ()]]
            for entry in entries
        }


def _options(**options):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in options.items())


if __name__ == "__main__":
    driver = Driver(sys.argv[1])
    try:
        for line in sys.stdin:
            method, *arguments = json.loads(line)
            try:
                reply = [getattr(driver, method)(*arguments), ""]
            except Exception:  # one workbook's failure must not end the run
                reply = [None, traceback.format_exc()]
            print(json.dumps(reply), flush=True)
    finally:
        with suppress(DisposedException):
            driver.desktop.terminate()
