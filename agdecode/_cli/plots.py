"""The plot of a simulation."""

from io import BytesIO
from pathlib import Path

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

from agdecode._errors import UserError
from agdecode._records.json_lines import Record

_AXES = {"errors": "errors", "p": "probability of a symbol error", "ebn0": "Eb/N0, dB"}


def check_plot_name(path: str) -> None:
    kind = Path(path).suffix[1:].lower()
    if kind not in FigureCanvasBase.get_supported_filetypes():
        raise UserError(f"cannot tell the type of the plot {path}; end its name in .png, .svg or .pdf")
    # Some types need a program or a library that may be missing, and each fails in its own way.
    sample = Figure(figsize=(1, 1))
    sample.suptitle("ℓ")
    try:
        sample.savefig(BytesIO(), format=kind)
    except Exception as error:
        cause = str(error).partition("\n")[0].partition(";")[0]
        raise UserError(f"cannot write a .{kind} plot here ({cause}); end its name in .png, .svg or .pdf") from None


def failure_plot(
    title: str, level: str, records: list[Record], marks: dict[str, float], exact: dict[str, list[tuple[float, float]]]
) -> Figure:
    """Plot failure rates. A rate of zero has no place on a logarithmic axis, so the top of its interval is marked.

    ``exact`` has the points of the curves that are computed and not measured.
    """
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for index, decoder in enumerate(dict.fromkeys(record["decoder"] for record in records)):
        rows = sorted((record for record in records if record["decoder"] == decoder), key=lambda row: row[level])
        seen, unseen = [row for row in rows if row["failures"]], [row for row in rows if not row["failures"]]
        bars = [[abs(row[end] - row["failure_rate"]) for row in seen] for end in ("low", "high")]
        x, y = [row[level] for row in seen], [row["failure_rate"] for row in seen]
        axes.errorbar(x, y, bars, marker="o", markersize=4, capsize=3, color=f"C{index}", label=decoder)
        axes.plot([row[level] for row in unseen], [row["high"] for row in unseen], "v", color=f"C{index}", mfc="none")
    if bounds := sorted((record[level], record["ml_bound"]) for record in records if record.get("ml_bound")):
        axes.plot(*zip(*bounds, strict=True), "x--", color="black", linewidth=1, label="maximum likelihood, at least")
    if not all(record["failures"] for record in records):
        axes.plot([], [], "v", color="grey", mfc="none", label="no failure: 95% upper bound")
    for (name, position), style in zip(marks.items(), (":", "--", "-."), strict=False):
        axes.axvline(position, color="black", linestyle=style, linewidth=1, label=name)
    axes.set(title=title, xlabel=_AXES[level], ylabel="frame error rate" if level == "ebn0" else "failure rate")
    axes.set_yscale("log")
    for (name, points), color in zip(exact.items(), ("grey", "tan"), strict=False):
        # The curve may fall far below all that was measured, and is then cut off.
        bottom, top = axes.get_ylim()
        axes.plot(*zip(*points, strict=True), color=color, label=name)
        axes.set_ylim(bottom, max(top, 1.3 * max(rate for _, rate in points)))
    axes.locator_params("x", integer=level == "errors")
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")
    return figure
