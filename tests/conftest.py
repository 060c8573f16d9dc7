import gc
import os
import sys
from collections import Counter
from contextlib import nullcontext
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

QUICK_STEP = 4

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped")
    parser.addoption("--full", action="store_true", help="repeat the slow tests over every example")


def pytest_collection_modifyitems(config, items):
    seen, kept, left = Counter(), [], []
    for item in items:
        test = item.nodeid.partition("[")[0]
        is_repeat = item.get_closest_marker("sampled") and seen[test] % QUICK_STEP
        is_slow = (is_repeat or item.get_closest_marker("full")) and not config.getoption("--full")
        is_foreign = item.get_closest_marker("windows") and sys.platform != "win32"
        (left if is_slow or is_foreign else kept).append(item)
        seen[test] += 1
    config.hook.pytest_deselected(items=left)
    items[:] = kept


def pytest_collection_finish():
    gc.collect()
    gc.freeze()  # the modules and tests stay to the end, so no later search need go through them


@pytest.fixture(scope="session")
def full_run(request):
    return request.config.getoption("--full")


def pytest_configure(config):
    gc.set_threshold(1_000_000)  # most workbooks are then gone before the search for cycles meets them
    if getattr(config.option, "dist", None) == "load":
        config.option.dist = "worksteal"  # the slow tests stand together, and would leave a core idle
    os.environ["SATXL_FULL_TESTS"] = "1" * config.getoption("--full")
    # Tests never touch the user's own map cache.
    os.environ["SATXL_DATA_DIR"] = str(config.cache.mkdir("maps"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
    return report


@pytest.fixture(scope="module", autouse=True)
def _calls_shared(request):
    """Not where the engine, a host or a command is under test: those must make their own calls."""
    from support.shared_calls import calls_shared

    folder = request.path.relative_to(Path(__file__).parent).parts[0]
    with calls_shared() if folder in ("template", "workbook", "released") else nullcontext():
        yield


@pytest.fixture(scope="session")
def p618_14():
    """Edition P.618-14, installed from the reference folder into the tests' cache, which is kept."""
    from support.editions import install_p618_14

    install_p618_14()


@pytest.fixture
def without_p618_14(request, monkeypatch):
    """A cache of its own, which never has edition P.618-14."""
    monkeypatch.setenv("SATXL_DATA_DIR", str(request.config.cache.mkdir("maps-without-p618-14")))


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    """A running LibreOffice Calc that has the extension."""
    from support.calc import calc_with_extension

    with calc_with_extension(tmp_path_factory.mktemp("calc profile é")) as running:
        yield running
