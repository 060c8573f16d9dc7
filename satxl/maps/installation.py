"""Put ITU's files for edition P.618-14 into the cache: all of them, or none."""

import http.client
import urllib.error
import urllib.request
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from satxl._atomic import replacing
from satxl._version import VERSION
from satxl.catalogue import DataError, InputError
from satxl.maps import cache, downloaded
from satxl.maps.itu_files import FILES, ItuFile
from satxl.maps.packed import pack

TIMEOUT_S = 60.0
_LARGEST_DOWNLOAD = 4 << 30
_CHUNK = 1 << 16

# Told what is being done, how much of it is done, and how much there is, if that is known.
Progress = Callable[[str, int, int | None], None]


def _silently(task: str, done: int, total: int | None) -> None:
    """Report no progress."""


def addresses() -> str:
    return "\n".join(f"  {file.folder_url}{file.name}" for file in FILES)


def install_from(folder: Path, progress: Progress = _silently) -> None:
    """Convert the four files in `folder`. Every map is checked and written before any takes its place."""
    paths = _find(folder)
    try:
        with cache.writing(), ExitStack() as staged:
            contents = (content for file in FILES for content in file.read(paths[file]))
            for done, (target, values, labels) in enumerate(contents, 1):
                written = staged.enter_context(replacing(cache.path_of(target.name)))
                written.write(pack(values, labels))
                written.flush()  # a full disk must show now, before the first file is replaced
                progress("Converting", done, len(downloaded.ALL))
            for target in downloaded.ALL:
                target.close()
    except OSError as error:
        in_use = " If Excel is using satxl, close it first." if isinstance(error, PermissionError) else ""
        raise DataError(cache.cannot_write(error) + in_use) from error


def _find(folder: Path) -> dict[ItuFile, Path]:
    present = [path for path in folder.iterdir() if path.is_file() and not path.name.startswith(".")]
    found, missing = {}, []
    for file in FILES:
        matches = [
            path
            for path in present
            if file.key.casefold() in path.name.casefold()
            and path.suffix.casefold() == Path(file.name).suffix
        ]
        if matches:  # a browser numbers a second attempt, and that is the one to trust
            found[file] = max(matches, key=lambda path: path.stat().st_mtime)
        else:
            missing.append(f"  {file.folder_url}{file.name}")
    if missing:
        raise InputError("\n".join([f"{folder} lacks these files. Save them there, still zipped:", *missing]))
    return found


def download(
    folder: Path, mirror: str | None = None, timeout_s: float = TIMEOUT_S, progress: Progress = _silently
) -> None:
    """Fetch the four files into `folder`, from ITU or from a `mirror` that holds them side by side."""
    try:
        with cache.writing():
            pass  # a cache that cannot be written must show before a long download
    except OSError as error:
        raise DataError(cache.cannot_write(error)) from error
    for file in FILES:
        url = (file.folder_url if mirror is None else mirror.rstrip("/") + "/") + file.name
        try:
            _fetch(url, folder / file.name, timeout_s, file.title, progress)
        except (OSError, ValueError, http.client.HTTPException) as error:
            cause = getattr(error, "reason", error)
            if isinstance(cause, TimeoutError):
                cause = f"no answer for {timeout_s:g} s"
            raise DataError(
                f"Cannot download {url}: {cause}. Nothing was changed.\n"
                f"Try again, or save these in a folder and run `satxl data install --from FOLDER`:\n"
                + addresses()
            ) from error


def _open(url: str, timeout_s: float) -> http.client.HTTPResponse:
    request = urllib.request.Request(url, headers={"User-Agent": f"satxl/{VERSION}"})
    try:
        response: http.client.HTTPResponse = urllib.request.urlopen(request, timeout=timeout_s)
    except urllib.error.HTTPError as error:
        error.close()
        if "-I!!" not in url:
            raise
        # ITU renames a file from I, in force, to S when a later edition supersedes it.
        return _open(url.replace("-I!!", "-S!!"), timeout_s)
    return response


def _fetch(url: str, path: Path, timeout_s: float, title: str, progress: Progress) -> None:
    with _open(url, timeout_s) as response, path.open("wb") as file:
        length = response.headers.get("Content-Length", "")
        total = int(length) if length.isdecimal() else None
        while chunk := response.read(_CHUNK):
            file.write(chunk)
            progress(title, file.tell(), total)
            if file.tell() > _LARGEST_DOWNLOAD:
                raise OSError("it is far larger than ITU's file")
        if total is not None and file.tell() != total:
            raise OSError(f"the connection closed after {file.tell():,} of {total:,} bytes")
