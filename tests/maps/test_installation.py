"""`satxl data`, on made-up files in ITU's layout with a coarse grid, served from this machine."""

import io
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from click.testing import CliRunner

import satxl
from satxl.catalogue.arguments import read_arguments
from satxl.catalogue.dispatch import run
from satxl.catalogue.errors import NA
from satxl.catalogue.library import find
from satxl.cli.main import cli
from satxl.maps import bundled, cache, downloaded, installation
from satxl.maps.grid import Grid, level_tag
from satxl.maps.itu_files import FILES

COARSE = Grid(3, 5, -90, -180, 1 / 90)
OXYGEN, VAPOUR, CLOUD, WEATHER = (file.name for file in FILES)
MEANS = {"P": 1000, "T": 280, "RHO": 8, "V": 20}
SCALES = {"P": ("PSCH", 8), "T": ("TSCH", -6), "RHO": ("VSCH", 2), "V": ("VSCH", 2)}


def grid(value):
    return (f"{value} " * COARSE.columns + "\r\n") * COARSE.rows


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            if member is not None:
                archive.writestr(name, member)
    return content.getvalue()


def levels(symbol, rarest):
    """Maps that fall by 0.1 from each percentage to the next."""
    tags = map(level_tag, downloaded.ALL_LEVELS_PCT)
    return {f"{symbol}_{tag}.TXT": grid(f"{rarest - place / 10:.1f}") for place, tag in enumerate(tags)}


def cloud_file(rarest=3, **changes):
    return zipped(levels("L", rarest) | {"L_100.TXT": grid(0), "L_std.TXT": "ignored"} | changes)


def weather_file(**changes):
    inner = {}
    for symbol, mean in MEANS.items():
        scale, value = SCALES[symbol]
        members = {f"{symbol}_mean.TXT": grid(mean), f"{scale}.TXT": grid(value), "Z_ground.TXT": grid(0.5)}
        inner[f"Part 1/{symbol}_Annual.zip"] = zipped(levels(symbol, mean + 1) | members | changes)
    return zipped(inner | {"Disclaimer.pdf": "ignored"})


def table(last):
    return "".join(f"{f / 2} 0.01 0 0 {last}\n" for f in range(2, 701)).encode()


@pytest.fixture(autouse=True)
def _small_world(tmp_path, monkeypatch):
    monkeypatch.setenv("SATXL_DATA_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "*")
    for each in downloaded.ALL:
        if each.grid == downloaded.GRID:
            monkeypatch.setattr(each, "grid", COARSE)
    monkeypatch.setattr(downloaded, "GRID", COARSE)
    monkeypatch.setattr(bundled, "ALL", ())
    # No test may reach ITU, whatever goes wrong.
    monkeypatch.setattr(installation, "FILES", tuple(file._replace(folder_url="itu/") for file in FILES))


@pytest.fixture
def files(tmp_path):
    folder = tmp_path / "downloads"
    folder.mkdir()
    contents = table(0.0009670673), table(0.001128602), cloud_file(), weather_file()
    for file, content in zip(FILES, contents, strict=True):
        (folder / file.name).write_bytes(content)
    return folder


class Handler(SimpleHTTPRequestHandler):
    def copyfile(self, source, destination):
        self.server.asked.append(self.path)
        content = source.read()
        if self.server.fault and self.path.endswith(WEATHER):
            destination.write(content[:100])
            if self.server.fault == "stall":
                self.server.finished.wait(30)
        else:
            destination.write(content)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(files):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=files)) as server:
        server.asked, server.fault, server.finished = [], None, threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.finished.set()
        server.shutdown()


def data(*arguments):
    return CliRunner().invoke(cli, ["data", *map(str, arguments)])


def cached():
    return {path.name: path.read_bytes() for path in cache.folder().iterdir() if path.name != "lock"}


def cloud_water(p_pct):
    return satxl.cloud_water(10, 20, p_pct, "P.618-14")


def faults(name, *arguments):
    function = find(name)
    outcome = run(function, read_arguments(function, arguments))
    return [fault and fault.error for fault in (outcome.faults if outcome.shape else [outcome.fault])]


@pytest.mark.parametrize(
    "call",
    [
        ("TOTAL_ATTEN", 51, 0, 20, 30, 0.1, 1, None, None, 0, None, "P.618-14"),
        ("GAS_ATTEN", 51, 0, 20, 30, 10, 0, "P.618-14"),
        ("CLOUD_ATTEN", 51, 0, 20, 30, 10, "P.618-14"),
        ("GAS_ATTEN_WEATHER", 20, 30, 15, 50, 1000, None, None, "P.618-14"),
        ("SURFACE_WEATHER", 51, 0, None, 0),
    ],
    ids=lambda call: call[0],
)
def test_without_the_files_the_edition_names_the_command(call):
    assert faults(*call) == [NA]
    with pytest.raises(satxl.DataError, match=r"not installed. Run `satxl data install`"):
        getattr(satxl, call[0].lower())(*call[1:])


def test_installing_from_a_folder_takes_effect_in_a_running_process(files):
    assert "P.618-14  Not installed" in data("status").output
    with pytest.raises(satxl.DataError):
        cloud_water(1)
    result = data("install", "--from", files)
    assert result.exit_code == 0, result.output
    assert "P.618-14  Ready.\n" in data("status").output
    assert cloud_water([0.01, 0.1, 0.02**0.5, 99]) == pytest.approx([3, 2.6, 2.55, 0.9])
    up_1_km = 1001 * np.exp(-1 / 8), 281 - 6, 9 * np.exp(-1 / 2), 21 * np.exp(-1 / 2)
    assert satxl.surface_weather(10, 20, 0.01, 1.5) == pytest.approx(up_1_km)
    with pytest.warns(satxl.ValidityWarning, match="end value"):
        assert cloud_water(0.001) == pytest.approx(3)


def test_files_that_a_browser_renamed_are_found(files):
    (files / CLOUD).rename(files / CLOUD.replace("!!", "%21%21").replace(".zip", " (1).ZIP"))
    assert data("install", "--from", files).exit_code == 0


def test_a_level_that_the_file_lacks_spoils_only_its_own_cell(files):
    (files / CLOUD).write_bytes(cloud_file(**{"L_1.TXT": None, "L_90.TXT": None}))
    assert "only 2 to 80 %" in data("install", "--from", files).output
    assert faults("CLOUD_WATER", 0, 0, [0.5, 1, 1.5, 2, 80, 85], "P.618-14") == [NA, NA, NA, None, None, NA]
    with pytest.raises(satxl.DataError, match=r"p_pct is 1.5.* only 2 to 80 %"):
        cloud_water([5, 1.5])


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        (WEATHER, lambda: weather_file()[:-200], "cut short"),
        (WEATHER, lambda: b"", "not a zip"),
        (WEATHER, lambda: b"<html>Please log in</html>", "not a zip"),
        (WEATHER, cloud_file, "no P_Annual.zip"),
        (WEATHER, lambda: weather_file().replace(b"20.9", b"20.8", 1), "CRC"),
        (WEATHER, lambda: weather_file(**{"V_10.TXT": None}), "no V_10.TXT"),
        (WEATHER, lambda: weather_file(**{"V_5.TXT": grid(9)[:-6]}), "V_5.TXT is not a complete table"),
        (WEATHER, lambda: weather_file(**{"V_5.TXT": grid(9) * 2}), "V_5.TXT has 6 by 5"),
        (WEATHER, lambda: weather_file(**{"V_5.TXT": ""}), "V_5.TXT has 0 by"),
        (WEATHER, lambda: weather_file(**{"T_mean.TXT": grid(15)}), "T_mean.TXT has values outside"),
        (WEATHER, lambda: weather_file(**{"Z_ground.TXT": grid("NaN")}), "Z_ground.TXT has values outside"),
        (OXYGEN, lambda: table(0.001128602), "last coefficient"),
        (VAPOUR, lambda: table(0.001128602)[:-5], "last coefficient"),
        (VAPOUR, lambda: b"".join(table(0.001128602).splitlines(True)[:400]), "1 to 350 GHz"),
        (VAPOUR, lambda: b"\xff\xfe<html>", "not a complete table"),
    ],
)
def test_a_wrong_file_leaves_the_cache_as_it_was(files, name, content, reason):
    data("install", "--from", files)
    before = cached()
    (files / CLOUD).write_bytes(cloud_file(rarest=4))
    (files / name).write_bytes(content())
    result = data("install", "--from", files)
    assert result.exit_code == 2
    assert name in result.output
    assert reason in result.output
    assert cached() == before
    assert cloud_water(0.01) == pytest.approx(3)


def test_missing_files_are_named(files):
    (files / CLOUD).unlink()
    result = data("install", "--from", files)
    assert result.exit_code == 2
    assert CLOUD in result.output
    assert WEATHER not in result.output


def test_a_damaged_download_is_reported_and_mended_by_installing_again(files, server):
    data("install", "--from", files)
    path = cache.path_of(downloaded.CLOUD_KGM2.name)
    path.write_bytes(path.read_bytes()[:-30] + bytes(30))
    with pytest.raises(satxl.DataError, match=r"damaged.*satxl data install"):
        cloud_water(99)
    assert "Damaged" in data("status").output
    assert data("install", "--mirror", server.url).exit_code == 0
    assert cloud_water(99) == pytest.approx(0.9)


def test_the_download_says_whose_the_files_are_and_happens_once(server, monkeypatch):
    monkeypatch.setattr(installation, "FILES", tuple(file._replace(folder_url=server.url) for file in FILES))
    result = data("install")
    assert result.exit_code == 0, result.output
    assert result.output.index("ITU's copyright") < result.output.index(server.url)
    assert "100%" in result.output
    assert cloud_water(0.01) == pytest.approx(3)
    assert "already installed" in data("install").output
    assert server.asked == [f"/{file.name}" for file in FILES]
    assert data("install", "--force").exit_code == 0
    assert len(server.asked) == 8


@pytest.mark.parametrize(
    ("fault", "reason"),
    [("stall", "no answer for 1 s"), ("cut", "closed after 100 of"), ("gone", "not found")],
)
def test_a_failed_download_changes_nothing_and_offers_another_way(files, server, fault, reason):
    server.fault = fault
    if fault == "gone":
        (files / WEATHER).unlink()
    result = data("install", "--mirror", server.url, "--timeout", 1)
    assert result.exit_code == 2
    assert reason in result.output
    assert "--from" in result.output
    assert cached() == {}


def test_a_superseded_file_is_fetched_under_its_new_name(files, server):
    (files / CLOUD).rename(files / CLOUD.replace("-I!!", "-S!!"))
    assert data("install", "--mirror", server.url).exit_code == 0
    assert cloud_water(0.01) == pytest.approx(3)


def test_a_cache_that_cannot_be_written_is_reported_before_any_download(files, server, monkeypatch):
    monkeypatch.setenv("SATXL_DATA_DIR", str(files / CLOUD / "cache"))
    for way in (("--mirror", server.url), ("--from", files)):
        result = data("install", *way)
        assert result.exit_code == 2
        assert "SATXL_DATA_DIR" in result.output
    assert server.asked == []


def test_a_folder_given_as_a_mirror_is_a_usage_error(files):
    result = data("install", "--mirror", files)
    assert result.exit_code == 2
    assert "use --from" in result.output
