import csv
import io
from pathlib import Path
from typing import Literal

import click

from satxl.catalogue.errors import NUM, InputError
from satxl.catalogue.library import find
from satxl.catalogue.sheet_call import call_from_sheet
from satxl.cli.main import CHECKS_FAILED
from satxl.cli.positions import read_at
from satxl.cli.workbook_files import EXISTING_FILE, counted
from satxl.files.footprints.beams import Beam, Footprint, checked_level
from satxl.files.footprints.reading import chosen_beam, read_footprint
from satxl.files.writing import same_file, write_output

_Rows = list[tuple[int, float, float, float]]


@click.command("footprint")
@click.argument("source", metavar="FILE", type=EXISTING_FILE)
@click.option(
    "--at", "positions", metavar="LAT,LON", multiple=True, help="Print the level there. It may be repeated."
)
@click.option(
    "--sat-lon", type=click.FloatRange(-180, 360), help="The satellite's longitude, if the file has none."
)
@click.option("--beam", metavar="NAME", help="One of several beams.")
@click.option(
    "--levels",
    type=click.Choice(["absolute", "relative"]),
    help="What the levels are. Default: as they seem, but --into never takes them as relative.",
)
@click.option("--peak", type=float, help="The peak EIRP or G/T, to add to relative levels.")
@click.option(
    "--level-property",
    metavar="KEY",
    default="",
    help="Where a KML or GeoJSON shape has its level, if not in its name.",
)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    type=click.Path(path_type=Path),
    help="Write the table for FOOTPRINT_LEVEL, as .csv or .xlsx. With --into, the new .xlsx or .xlsm.",
)
@click.option(
    "--into",
    metavar="WORKBOOK",
    type=EXISTING_FILE,
    help="Build OUT from this workbook's inputs, with the contours in it. WORKBOOK is not changed.",
)
@click.option(
    "--as", "kind", type=click.Choice(["eirp", "gt"]), help="With --into: what the contours are of."
)
@click.option("--logo-folder", type=click.Path(path_type=Path), hidden=True)  # the ribbon gives a copy
@click.option("--force", is_flag=True, help="Replace OUT if it exists.")
def command(
    source: Path,
    positions: tuple[str, ...],
    sat_lon: float | None,
    beam: str | None,
    levels: str | None,
    peak: float | None,
    level_property: str,
    output: Path | None,
    into: Path | None,
    kind: Literal["eirp", "gt"] | None,
    logo_folder: Path | None,
    force: bool,
) -> None:
    """Describe a footprint, read a level from it, or import it.

    FILE is GXT, KML, KMZ or GeoJSON. A site outside the last contour has no level, and gives exit code 1.
    """
    if into or kind:
        from satxl.cli.footprint_import import import_footprint

        if not (into and kind and output):
            raise InputError("These three go together: --into WORKBOOK --as eirp|gt -o NEW.xlsx")
        if positions or sat_lon is not None:
            raise InputError(
                "--into takes the sites and the satellite from the workbook. Drop --at and --sat-lon."
            )
        _require_new(output, force, source, into)
        options = (beam, levels, level_property, peak)
        import_footprint(source, kind, options, into, output, logo_folder or into.parent)
        return
    footprint = read_footprint(source, level_property)
    if not (positions or output):
        click.echo(_described(footprint, [chosen_beam(footprint, beam)] if beam else footprint.beams))
        return
    chosen = chosen_beam(footprint, beam)
    is_relative = levels == "relative" if levels else chosen.seems_relative
    rows = chosen.rows(is_relative, None if peak is None else checked_level(peak, "--peak"))
    if not (levels or chosen.unit):
        taken = "relative to the peak" if is_relative else "absolute"
        click.echo(
            f"The file does not say what its levels are. They are taken as {taken}: see --levels.", err=True
        )
    unit = chosen.unit * (not is_relative) if peak is not None or not is_relative else "dB from the peak"
    longitude = _longitude(footprint, sat_lon) if positions else 0.0
    found = [_echo_level(rows, longitude, position, unit) for position in positions]
    if output:
        if same_file(source, output) or (output.exists() and not force):
            raise InputError(f"{output} exists. Choose another name, or replace a table with --force.")
        write_output(output, _table(rows, unit, output))
        click.echo(f"Wrote {output}.", err=bool(positions))
    if not all(found):
        raise SystemExit(CHECKS_FAILED)


def _require_new(output: Path, force: bool, *read: Path) -> None:
    if any(same_file(path, output) for path in read):
        raise InputError(
            f"{output} is one of the files to read, and is never replaced. Give another name after -o."
        )
    if output.suffix.lower() not in (".xlsx", ".xlsm"):
        raise InputError(f"{output} must end in .xlsx or .xlsm.")
    if output.exists() and not force:
        raise InputError(f"{output} exists. Choose another name, or replace it with --force.")


def _described(footprint: Footprint, beams: list[Beam]) -> str:
    longitude = footprint.sat_lon_deg
    lines = [f"Satellite longitude: {'not stated' if longitude is None else f'{longitude:g}° E'}"]
    for beam in beams:
        points = sum(len(contour.places) for contour in beam.contours)
        opened = sum(not contour.is_closed for contour in beam.contours)
        seeming = "relative to the peak" if beam.seems_relative else "absolute"
        peaks = (f"{p.level_db:g} at {p.places[0][0]:g}, {p.places[0][1]:g}" for p in beam.peaks)
        lines += [
            f"Beam {beam.name}: {counted(len(beam.contours), 'contour')}, {opened} open, {points:,} points",
            f"  Levels: {', '.join(f'{each:g}' for each in reversed(beam.levels_db))} {beam.unit}".rstrip(),
            f"  They are {seeming}." if beam.unit else f"  They seem {seeming}, but the file does not say.",
            f"  Peak: {'; '.join(peaks) or 'not stated'}",
        ]
    return "\n".join(lines)


def _longitude(footprint: Footprint, given: float | None) -> float:
    stated = footprint.sat_lon_deg
    if given is None:
        if stated is None:
            raise InputError("The file does not state the satellite's longitude. Give it with --sat-lon.")
        return stated
    if stated is not None and abs((given - stated + 180) % 360 - 180) > 0.5:
        click.echo(f"The file is for a satellite at {stated:g}° E, and not {given:g}.", err=True)
    return given


def _echo_level(rows: _Rows, sat_lon: float, position: str, unit: str) -> bool:
    place = read_at(position)
    columns = [[[float(value)] for value in column] for column in zip(*rows, strict=True)]
    answer = call_from_sheet(find("FOOTPRINT_LEVEL"), [*place, sat_lon, *columns])
    reason, *cautions = (text.partition(": ")[2] for text in (answer.reason, *answer.cautions))
    if not isinstance(answer.value, list):
        if answer.value != NUM or reason.startswith(("lat_deg", "lon_deg")):
            raise InputError(reason)
        click.echo(f"No level. {reason}")
        return False
    level_db, lower_db, higher_db = answer.value[0]
    where = f"between {lower_db:g} and {higher_db:g}" if higher_db > lower_db else "inside the top contour"
    click.echo(" ".join(filter(None, (f"{level_db:.2f}", unit, f"({where})", *cautions))))
    return True


def _table(rows: _Rows, unit: str, output: Path) -> bytes:
    table = [("Contour", f"Level, {unit}" if unit else "Level", "Latitude", "Longitude"), *rows]
    if output.suffix.lower() == ".csv":
        csv.writer(text := io.StringIO()).writerows(table)
        return text.getvalue().encode()
    if output.suffix.lower() != ".xlsx":
        raise InputError(f"{output} must end in .csv or .xlsx.")
    from openpyxl import Workbook

    sheet = (book := Workbook(write_only=True)).create_sheet("Footprint")
    for row in table:
        sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()
