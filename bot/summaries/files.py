"""A summary as one web page, with no script and nothing to fetch, and as a workbook."""

from collections.abc import Iterable
from importlib.resources import files
from string import Template

from markupsafe import Markup

from bot.summaries.summary import SMALLEST_GROUP, Chart, Figure, Summary
from bot.summaries.tables import Worksheet, xlsx_file

_TOO_FEW = f"<{SMALLEST_GROUP}"
_FIGURE = Markup("<div><dt>{}</dt><dd><b>{}</b><small>{}</small></dd></div>")
_CHART = Markup('<section><h2>{}</h2><p>{}</p><ol class="{}">{}</ol></section>')
_BAR = Markup('<li style="--share: {:.3f}"><span>{}</span><i></i><b>{}</b></li>')


def page(summary: Summary) -> bytes:
    parts = {
        "language": summary.language,
        "subject": summary.subject,
        "headline": summary.headline,
        "figures": figure_tiles(summary.figures),
        "charts": Markup("\n").join(_chart(it) for it in summary.charts if it.bars),
        "notes": Markup("\n").join(Markup("<p>{}</p>").format(it) for it in summary.notes),
    }
    template = Template((files(__package__) / "page.html").read_text("utf-8"))
    return template.substitute({key: Markup.escape(it) for key, it in parts.items()}).encode(errors="replace")


def figure_tiles(figures: Iterable[Figure]) -> Markup:
    """The items of a `<dl>`."""
    return Markup("\n").join(_FIGURE.format(*it) for it in figures)


def workbook(summary: Summary) -> bytes:
    first = [[summary.subject], [summary.headline], *summary.figures, *zip(summary.notes)]
    charts = (
        Worksheet(
            it.title,
            [["", it.unit], *([name, _TOO_FEW if count is None else count] for name, count in it.bars)],
            charted=True,
        )
        for it in summary.charts
        if it.bars
    )
    return xlsx_file([Worksheet(summary.subject, first, (34, 18, 70)), *charts])


def _chart(chart: Chart) -> Markup:
    most = max(count or 0 for _, count in chart.bars) or 1
    bars = (
        _BAR.format((count or 0) / most, name, _TOO_FEW if count is None else count)
        for name, count in chart.bars
    )
    return _CHART.format(
        chart.title, chart.unit, "upright" if chart.upright else "level", Markup("").join(bars)
    )
