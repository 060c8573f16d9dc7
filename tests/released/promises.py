"""Hold today's interface against a recorded one. It may grow and accept more; nothing may go or change."""

import tomllib

from released.interface import FOLDER

_MAY_GROW = ("choices", "headings", "tables", "names", "keys")


def breaks(then, now, path):
    """The name of each part of `then` that `now` has lost or changed."""
    key = path.rpartition(".")[2]
    if key in _MAY_GROW:
        yield from (f"{path}.{item}" for item in then if item not in now)
    elif key == "batch":
        remaining = iter(now)
        yield from (f"{path}.{column}" for column in then if column not in now or column not in remaining)
    elif key == "arguments":
        yield from breaks(dict(enumerate(then)), dict(enumerate(now)), f"{path} by place")
    elif isinstance(then, dict):
        yield from _broken_entries(then, now, path)
    elif then != now:
        yield path


def _broken_entries(then, now, path):
    for key, old in then.items():
        if key not in now:
            yield f"{path}.{key}"
        elif not _is_wider(key, old, now[key], then):
            yield from breaks(old, now[key], f"{path}.{key}")
    added = {key: entry for key, entry in now.items() if key not in then and isinstance(entry, dict)}
    yield from (f"{path}.{key} is new and required" for key, entry in added.items() if entry.get("required"))


def _is_wider(key, old, new, entry):
    if type(old) is type(new) is int and all(type(size) is int for size in entry.values()):
        return new > old > 1  # the sizes of named ranges: a search may take more steps
    if "required" not in entry:
        return False
    if key in ("low", "high"):
        return new is None or (old is not None and (new <= old if key == "low" else new >= old))
    return (key == "required" and not new) or (key == "default" and entry["required"])


def assert_only_corrected(release, prefix, found):
    """What was found to differ under `prefix` is exactly what corrected.toml lists there."""
    listed = tomllib.loads((FOLDER / "corrected.toml").read_text(encoding="utf-8")).get(release.name, {})
    for start, group in [(key, entry) for key, entry in listed.items() if isinstance(entry, dict)]:
        listed |= {f"{start}.{name}": group["reason"] for name in listed.pop(start)["names"]}
    assert all(reason.strip() for reason in listed.values())
    assert set(found) == {name for name in listed if name.startswith(f"{prefix}.")}
