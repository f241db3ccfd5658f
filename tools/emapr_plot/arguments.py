"""The command line. It needs no library, so that --help works without them."""

import argparse
import math
import re
import sys
from pathlib import Path

PARTS = ("statistics", "lines", "profiles", "fields", "spectrum", "modes", "study")
FORMATS = ("png", "pdf", "svg")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="emapr-plot",
        description="Draws the statistics, lines, profiles, last fields, spectra, modes and studies of emapr's runs, "
        "finished or not. Prints the mean, extremes and frequency of each periodic signal, "
        "and the growth rate of each exponential one. "
        "Given a mesh in place of a run, it draws the mesh with the names of its boundaries and regions.",
    )
    add = parser.add_argument
    add("folders", nargs="+", type=Path, metavar="OUTPUT", help="a run's output folder, several to compare, or a mesh")
    add("-o", "--output", type=Path, metavar="DIR", help="default: OUTPUT/plots, or ./plots for a mesh or several runs")
    add("--format", choices=FORMATS, default="png", help="of the pictures; default: png")
    add("--only", choices=[*PARTS, "numbers"], action="append", help="draws just this part; numbers draws nothing")
    add("--label", action="append", metavar="TEXT", help="a run's name in the pictures; give one for each run")
    add(
        "--column", action="append", metavar="NAME", help="only these statistics or columns of a study, as in 'force_*'"
    )
    add("--from", dest="start", type=_number, metavar="T", help="leaves out the statistics before T, and prints means")
    add("--logx", action="store_true", help="makes the horizontal axes of curves logarithmic")
    add("--logy", action="store_true", help="the same for the vertical axes, which then show magnitudes")
    add(
        "--reference",
        action="append",
        metavar="FILE[:COLUMNS]",
        help="a table to draw beside the profiles, with the names of profiles.csv or as in dns.dat:y_plus=2,u_plus=3",
    )
    add("--field", action="append", metavar="NAME", help="such as pressure, velocity_x, mean_velocity or wall_pressure")
    add("--mode", dest="modes", type=_mode, action="append", metavar="N", help="the mode to draw; default: 1")
    add("--plane", type=_plane, metavar="AXIS[=C]", help="the slice in 3D, such as y=0.2; default: z, in the middle")
    add("--time", type=_number, metavar="T", help="draws the field files nearest to this time; default: the last")
    add("--window", type=_window, metavar="X0,X1,Y0,Y1", help="zooms the fields and walls, in the picture's own axes")
    add("--range", nargs=2, type=_number, metavar=("LOW", "HIGH"), help="the ends of the fields' colour scale")
    add("--log", action="store_true", help="makes that scale logarithmic")
    add("--view", type=_direction, metavar="X,Y,Z", help="the side from which walls and meshes in 3D are seen")
    add("--set", dest="settings", action="append", metavar="KEY=VALUE", help="for a mesh, as in mesh/size=0.1")
    # argparse takes -1e-3 and -1,1,0,2 for options, unless they start with a space.
    arguments = parser.parse_intermixed_args(
        [re.sub(r"^(-[\d.]+[eE][-+]?\d+|-[\d.]\S*,\S*)$", r" \1", word) for word in sys.argv[1:]]
    )
    if arguments.label and len(arguments.label) != len(arguments.folders):
        parser.error(f"give one --label for each run: {len(arguments.folders)}, not {len(arguments.label)}.")
    if arguments.range and arguments.range[0] >= arguments.range[1]:
        parser.error("--range needs LOW below HIGH.")
    if arguments.log and arguments.range and arguments.range[0] <= 0:
        parser.error("--log needs a --range above 0.")
    return arguments


def _number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number.")


def _mode(text: str) -> int:
    if not re.fullmatch(r"[0-9]+", text) or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not the number of a mode. They count from 1.")
    return int(text)


def _window(text: str) -> tuple[float, float, float, float]:
    words = text.strip().split(",")
    if len(words) != 4:
        raise argparse.ArgumentTypeError(f"'{text.strip()}' is not a window. Write four numbers, such as -1,3,-1,1.")
    left, right, bottom, top = map(_number, words)
    if left >= right or bottom >= top:
        raise argparse.ArgumentTypeError("it needs X0 below X1, and Y0 below Y1. The order is X0,X1,Y0,Y1.")
    return left, right, bottom, top


def _direction(text: str) -> tuple[float, float, float]:
    words = text.strip().split(",")
    if len(words) != 3 or not any(map(_number, words)):
        raise argparse.ArgumentTypeError(f"'{text.strip()}' is not a direction. Write a vector, such as 1,-3,2.")
    x, y, z = map(_number, words)
    return x, y, z


def _plane(text: str) -> tuple[str, float | None]:
    match = re.fullmatch(r"\s*([xyz])\s*(?:=(.*))?", text.lower())
    if not match:
        raise argparse.ArgumentTypeError(f"'{text}' is not a plane. Write x, y or z, or a position such as z=0.5.")
    return match[1], None if match[2] is None else _number(match[2])
