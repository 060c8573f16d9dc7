"""The ionospheric, mobile, minor-effect and diversity functions beside itur's total, on 1,000 cases each."""

import sys
import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
from measure import Row, cpu_seconds, faster, report
from propagation import itur_total, scattered

import satxl
from satxl.catalogue import Number, Topic
from satxl.catalogue.library import functions

CASES = 1000
TOPICS = (Topic.IONOSPHERE, Topic.MOBILE, Topic.POLARISATION)
MODULES = ("minor_effects", "wet_surfaces", "restoration")


def rows() -> Iterator[Row]:
    itur_total(*scattered(10))  # loads its maps
    peer_s = cpu_seconds(partial(itur_total, *scattered(CASES)), runs=2)
    spread = np.linspace(0.9, 1, CASES)
    for name, function in functions().items():
        if function.topic in TOPICS or function.model.__module__.endswith(MODULES):
            arguments = [
                value * spread if isinstance(parameter.kind, Number) and not isinstance(value, str) else value
                for parameter, value in zip(function.parameters, function.example, strict=False)
            ]
            yield faster(name, cpu_seconds(partial(getattr(satxl, name.lower()), *arguments)), peer_s, 1)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sys.exit(report("itur", rows()))
