"""The look that all pictures share, and their files."""

import os
import warnings
from pathlib import Path

from matplotlib import cycler, rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .arguments import FORMATS
from .errors import PlotError
from .paths import AnyPath

# The first six stay distinct to colour-blind readers.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333", "#7f4fc9", "#8c564b", "#999933"]
DASHES = ["solid", "dashed", "dotted", "dashdot"]
MARKERS = "os^Dv<>p"
INK = "#333333"
DPI = 140


def use_style() -> None:
    rcParams.update(
        {
            "font.size": 9.5,
            "figure.titlesize": 12,
            "axes.titlesize": 10.5,
            "axes.titlelocation": "left",
            "axes.prop_cycle": cycler(color=COLOURS),
            "axes.edgecolor": "0.6",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.axisbelow": True,
            "grid.color": "0.92",
            "xtick.color": "0.6",
            "ytick.color": "0.6",
            "xtick.labelcolor": INK,
            "ytick.labelcolor": INK,
            "lines.linewidth": 1.4,
            "legend.fontsize": 8.5,
            "legend.edgecolor": "none",
            "legend.framealpha": 0.85,
            # TrueType, since journals refuse Type 3 fonts.
            "pdf.fonttype": 42,
        }
    )


def literal(text: str) -> str:
    """Keeps Matplotlib from reading $...$ as a formula, and from hiding a label that starts with an underscore."""
    text = text.encode(errors="replace").decode().replace("$", r"\$")
    return f"\N{ZERO WIDTH SPACE}{text}" if text.startswith("_") else text


def remark(axes: Axes, text: str) -> None:
    """Small and grey, above the right end. It replaces an earlier one."""
    axes.set_title(text, loc="right", fontsize=8, color="0.45")


def save(figure: Figure, path: AnyPath) -> None:
    """Replaces the file in one step, so that a viewer never loads half a picture.

    It is PNG, unless the name ends in .pdf or .svg.
    """
    path = Path(path)
    suffix = path.suffix[1:].lower()
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
            figure.savefig(partial, format=suffix if suffix in FORMATS else "png", dpi=DPI)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def save_into(figure: Figure, folder: Path, name: str, suffix: str = "png") -> None:
    """Like `save`, with an error that advises a user of the command."""
    try:
        save(figure, folder / f"{name}.{suffix}")
    except OSError as error:
        raise PlotError(f"cannot write into '{folder}': {error.strerror}. Choose a folder with --output.") from error
