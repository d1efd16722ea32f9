"""Box plots in which a quartile that censoring hides is a range, not a line."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.transforms import ScaledTranslation

from pandas_censored.plot import style
from pandas_censored.plot.axis import ValueAxis
from pandas_censored.plot.groups import Curve, Groups, Span

_QUANTILES = (0.1, 0.25, 0.5, 0.75, 0.9)
_HALF_HEIGHT = 0.26
_LIMIT_OFFSET = 0.36  # limits sit under the box, off the line on which the detects lie

_BOX: dict[str, Any] = {"facecolor": style.FILL, "edgecolor": "none"}
_HIDDEN: dict[str, Any] = {"facecolor": "white", "edgecolor": "#8fb4cf", "hatch": "////", "lw": 0}
_DETECT: dict[str, Any] = {"linestyle": "none", "marker": "o", "markersize": 3, "color": style.DATA}


def draw_box(groups: Groups, ax: Any, log: bool | None) -> Axes:
    width = 8.5 + 0.07 * max(map(len, groups.labels))
    height = 1.4 + min(0.45 * len(groups), 2 + 0.27 * len(groups))
    ax = style.one_axes(ax, len(groups), (width, height))
    reports = groups.batch.digest.reports
    axis = ValueAxis.set_up(
        ax, "x", groups.numbers(), log, groups.values_name, style.open_ends(reports)
    )
    curves = groups.curves(*_QUANTILES)
    for row, curve in enumerate(curves):
        _draw_limits(ax, row, groups)
        _write_beside(ax, row, _note(groups.counts(row), curve))
        if isinstance(curve, Curve):
            _draw_quantiles(ax, axis, row, curve.quantiles)
            detects = groups.detects(row)
            beyond = (detects < curve.quantiles[0.1][1]) | (detects > curve.quantiles[0.9][0])
            ax.plot(detects[beyond], np.full(beyond.sum(), row), **_DETECT)
    labels = [] if groups.is_lone_series else groups.labels
    ax.set_yticks(range(len(labels)), labels, **style.AS_TEXT)
    ax.set_ylabel(groups.keys_name, **style.AS_TEXT)
    ax.set_ylim(len(groups) - 0.4, -0.6)
    ax.grid(axis="x", color="0.9")
    ax.set_axisbelow(True)
    _add_key(ax, groups, curves)
    return ax


def _draw_quantiles(ax: Axes, axis: ValueAxis, row: int, spans: dict[float, Span]) -> None:
    """A quantile's span is one number if it is a detect, and otherwise all that is known of it."""
    low, first, median, third, high = (spans[q] for q in _QUANTILES)

    def band(start: float, end: float, look: dict[str, Any]) -> None:
        start, end = axis.clip([start, end])
        corner = start, row - _HALF_HEIGHT
        ax.add_artist(Rectangle(corner, end - start, 2 * _HALF_HEIGHT, **look))

    if first[1] < third[0]:
        band(first[1], third[0], _BOX)
    for span in {first, median, third}:
        if span[0] < span[1]:
            band(*span, _HIDDEN)
    for start, end in (low[1], first[0]), (third[1], high[0]):
        if start < end:
            ax.hlines(row, start, end, color=style.DATA, linewidth=1)
    heights_and_widths = (0.4, 1), (1, 1), (1, 2.5), (1, 1), (0.4, 1)
    for (lower, upper), (height, width) in zip(spans.values(), heights_and_widths, strict=True):
        if lower == upper:
            reach = height * _HALF_HEIGHT
            ax.vlines(lower, row - reach, row + reach, color=style.DATA, linewidth=width)


def _draw_limits(ax: Axes, row: int, groups: Groups) -> None:
    for mark, limits in style.limits_by_mark(groups.reports(row)).items():
        if len(limits):
            heights = np.full(len(limits), row + _LIMIT_OFFSET)
            ax.plot(limits, heights, marker=mark, color=style.LIMIT, zorder=3, **style.OPEN_MARK)


def _note(counts: str, curve: Curve | str) -> str:
    if not isinstance(curve, Curve):
        return f"{counts}; {curve}"
    lower, upper = curve.quantiles[0.5]
    return counts if lower == upper else f"{counts}; median {style.report_text(lower, upper)}"


def _write_beside(ax: Axes, row: int, note: str) -> None:
    gap = ScaledTranslation(0.08, 0, ax.figure.dpi_scale_trans)
    place = ax.get_yaxis_transform() + gap
    ax.text(1, row, note, transform=place, va="center", fontsize="small", color=style.NOTE)


def _add_key(ax: Axes, groups: Groups, curves: list[Curve | str]) -> None:
    key: dict[str, Any] = {
        "quartiles": Patch(**_BOX),
        "10th to 90th percentile": Line2D([], [], color=style.DATA, linewidth=1),
    }
    quartiles = [c.quantiles[q] for c in curves if isinstance(c, Curve) for q in _QUANTILES[1:-1]]
    if any(lower < upper for lower, upper in quartiles):
        key["a quartile lies in this range"] = Patch(**_HIDDEN)
    key |= style.limit_key(groups.batch.digest.reports, style.LIMIT)
    place: dict[str, Any] = {"loc": "lower left", "bbox_to_anchor": (0, 1), "borderaxespad": 0.1}
    style.text_legend(ax, list(key.items()), ncols=2, **place)
