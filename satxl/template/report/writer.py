"""Set a report's parts on its pages."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from satxl.template import style
from satxl.template.branding import Palette
from satxl.template.canvas import Styles
from satxl.template.charts import make_chart
from satxl.template.inputs import Inputs
from satxl.template.layout import Layout
from satxl.template.render import new_workbook
from satxl.template.report import maps
from satxl.template.report.diagram import add_diagram
from satxl.template.report.fingerprint import record_formulas
from satxl.template.report.other_inputs import NOT_OF_THE_BUDGET, add_other_inputs
from satxl.template.report.pages import HEADING, NOTE, TEXT, WIDTH, Pages, Row, Span, anchor, line
from satxl.template.report.parts import Entry, Part, load_report, quoted, sentence
from satxl.template.report.source import Evaluate, Source, plain
from satxl.template.report.tables import add_figures, add_table, groups
from satxl.template.saving import saved
from satxl.template.spec import REPORT_DATA_SHEET, REPORT_SHEET

_MAP_HEIGHTS, _CHART_HEIGHT = (300.0, 262.0), 216.0  # alone, and with a second one
_CARRIERS_IN_A_CHART = 2
_VERDICT_LINES, _CAUTION_LINES = 5, 2
_FOOTPRINTS = {"eirp": "EIRP", "gt": "G/T"}
_MADE_BY = (
    "satxl {about_satxl_version}, with version {about_template_version} of its template {about_template}."
)
_OUTSIDE = "Some sites now lie outside this map. The command satxl report draws it anew."
_OUT_OF_DATE = "This picture is blank, as inputs have changed. The command satxl report draws it anew."


def add_live_report(
    workbook: Any, layout: Layout, styles: Styles, inputs: Inputs, coverage: maps.Coverage | None
) -> None:
    """As formulas, on the sheet that the workbook opens on, and so prints."""
    writer = _Writer(workbook, layout, styles, inputs, coverage, None)
    writer.write()
    record_formulas(workbook, writer.source)
    for page in layout.pages:
        for band in (
            band for band in page.bands if any(chart.kind == "map" for chart in band.section.charts)
        ):
            size = (WIDTH, band.section.height * style.ROW_HEIGHT)
            chart = writer.site_maps(next(part for part in writer.parts if part.kind == "map"), size)[0][0]
            chart.anchor = anchor(band.body, 0, *size)
            workbook[page.sheet.name].add_chart(chart)
    workbook.active = 0


def report_alone(layout: Layout, inputs: Inputs, coverage: maps.Coverage | None, evaluate: Evaluate) -> bytes:
    """A workbook of those pages and nothing else, as values."""
    workbook = new_workbook(inputs)
    _Writer(
        workbook, layout, Styles(Palette.of(inputs.values["accent_colour"])), inputs, coverage, evaluate
    ).write()
    workbook.properties.title = inputs.values["project"]
    workbook.properties.creator = inputs.values["company"] or inputs.values["author"] or "satxl"
    return saved(workbook)


class _Writer:
    def __init__(
        self,
        workbook: Any,
        layout: Layout,
        styles: Styles,
        inputs: Inputs,
        coverage: maps.Coverage | None,
        evaluate: Evaluate | None,
    ) -> None:
        self.pages = Pages(workbook.create_sheet(REPORT_SHEET, 0), styles, inputs)
        data_sheet = workbook.create_sheet(REPORT_DATA_SHEET)
        data_sheet.sheet_state = "hidden"
        self.source = Source(layout, inputs, data_sheet, evaluate)
        self.parts, self.palette, self.coverage = load_report(inputs.template.name), styles.palette, coverage

    def write(self) -> None:
        pages, source = self.pages, self.source
        self._opening()
        for part in self.parts:
            if (part.kind == "coverage" and not self.coverage) or source.layout.counts.get(
                "site", 0
            ) < part.from_count:
                continue
            pages.gap()
            if part.kind == "other inputs":
                add_other_inputs(pages, source, part, self.parts)
            elif add := {"figures": add_figures, "table": add_table, "diagram": add_diagram}.get(part.kind):
                add(pages, source, part)
            else:
                {
                    "models": self._models,
                    "map": self._map,
                    "coverage": self._coverage,
                    "charts": self._charts,
                }[part.kind](part)
        pages.finish()

    def _opening(self) -> None:
        pages, source = self.pages, self.source

        def shown(formula: str, like: str, lines: int = 1) -> Any:
            return source.show(Entry("", formula, like=like, lines=lines), {})

        ruled = replace(NOTE, rule_below=style.ACCENT)
        # Any one page, taken out of the rest, still says that the budget has not passed.
        warning = 'IF(LEFT(verdict,4)="PASS"," ",LEFT(verdict,FIND(":",verdict&":")-1)&": see page 1")'
        sender, alarm = replace(TEXT, size=13, bold=True, ink=style.ACCENT), style.VERDICTS["fail"][0]
        first = [
            Span(12, shown('company&" "', "{company}"), sender),
            Span(5, shown(warning, ""), replace(TEXT, bold=True, ink=alarm, align="center")),
        ]
        subject = shown('project&IF(customer="",""," | "&customer)', "{project} | {customer}")
        revision = shown('IF(revision=""," ","Revision "&revision)', "Revision {revision}")
        second = [Span(17, subject, ruled), Span(7, revision, replace(ruled, align="right"))]
        pages.letterhead([first, second], source.inputs.logo)
        people = "&".join(
            f'IF({name}="","","{words} "&{name}&IF(RIGHT({name},1)="."," ",". "))'
            for name, words in (
                ("customer", "Prepared for"),
                ("author", "Prepared by"),
                ("approver", "Approved by"),
            )
        )
        pages.write(line(source.layout.template.title, replace(style.TITLE, size=20)))
        pages.write(
            line(
                shown(
                    f'{people}&" "', "Prepared for {customer}. Prepared by {author}. Approved by {approver}."
                ),
                NOTE,
            )
        )
        pages.write((), 4)
        verdict = shown("verdict", "", _VERDICT_LINES)
        # A workbook's cell must have room for whatever verdict comes.
        look = replace(style.BANNER, size=10 if source.is_live else 11.5)
        row = [Span(24, verdict, look, is_verdict=True)]
        pages.write(row, pages.height(row) + 10)
        if (cautions := shown("cautions", "", _CAUTION_LINES)).content:
            pages.write(line(cautions, NOTE))

    def _models(self, part: Part) -> None:
        label = replace(TEXT, bold=True, rule_below=style.RULE)
        rows = [
            [
                Span(4, plain(entry.label), label),
                Span(20, self.source.show(entry, {}), replace(label, bold=False)),
            ]
            for entry in (*part.entries, Entry("Calculated by", sentence(_MADE_BY)))
        ]
        self.pages.add(rows, self._heading("Models and editions"))

    def site_maps(self, part: Part, size: tuple[float, float]) -> list[tuple[Any, str]]:
        footprints = maps.footprints_of(self.source.inputs) or [""]
        return [maps.site_map(self.source, part, self.palette, each, size) for each in footprints]

    def _map(self, part: Part) -> None:
        footprints = maps.footprints_of(self.source.inputs)
        abreast = len(footprints) if part.side_by_side and footprints else 1
        height = _MAP_HEIGHTS[len(footprints) > 1 or bool(self.coverage)]
        charts, outside = zip(*self.site_maps(part, (WIDTH / abreast, height)), strict=True)
        for start in range(0, len(charts), abreast):
            names = " and ".join(_FOOTPRINTS[kind] for kind in footprints[start : start + abreast])
            title = f"{part.title} in the {names} footprint{'s' * (abreast > 1)}" if names else part.title
            below = []
            if self.source.is_live and not start:
                below.append(line(self.source.shown(f'IF({outside[0]}>0,"{_OUTSIDE}"," ")'), NOTE))
            self.pages.add_charts(
                [*charts[start : start + abreast]], height, self._heading(title), below, True
            )

    def _coverage(self, part: Part) -> None:
        assert self.coverage
        source, is_current = self.source, "TRUE"
        if source.is_live:
            inputs = source.layout.template.inputs.values()
            changed = source.changed(
                [q for q in inputs if q.per != ("site",) and q.name not in NOT_OF_THE_BUDGET]
            )
            is_current = source.once(f'{changed}=""')
        chart = maps.coverage_map(source, self.coverage, is_current)
        note = source.shown(f'IF({is_current},{quoted(part.note)},"{_OUT_OF_DATE}")', part.note)
        self.pages.add_charts(
            [chart], maps.COVERAGE_SIZE[1], self._heading(part.title), [line(note, NOTE)], is_map=True
        )

    def _charts(self, part: Part) -> None:
        layout = self.source.layout
        specs = {
            key: chart
            for section in reversed(layout.template.sections)
            for chart in section.charts
            for key in (chart.title, *chart.rows, *(series.y for series in chart.series))
        }
        charts = [
            make_chart(
                layout, specs[title], self.palette, self.source.refer, [i[0] for i in indexes if i] or None
            )
            for indexes in groups(self.source, part.per, _CARRIERS_IN_A_CHART)
            for title in part.charts
        ]
        for start in range(0, len(charts), 2):
            self.pages.add_charts(
                charts[start : start + 2], _CHART_HEIGHT, self._heading("" if start else part.title)
            )

    def _heading(self, title: str) -> Sequence[Row]:
        return [line(title, HEADING)] * bool(title)
