"""Draws a field in colour: over a 2D domain, on a slice, or on the walls."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, StrMethodFormatter

from .arrays import Array
from .camera import Camera
from .curves import at_time
from .errors import PlotError
from .fields import Grid
from .pixels import contours
from .raster import Raster
from .sections import Plane, Section, Window, crop, cut, empty_window, view_walls
from .shapes import shape_functions
from .style import INK, literal
from .ticks import share_power

# Of the highest speed. The mesh's error reaches about 0.2% in a straight duct, and secondary flows start near 1%.
_LEAST_FLOW_IN_PLANE = 0.005


@dataclass(frozen=True)
class Colours:
    name: str
    low: float
    high: float
    # Which ends of the colour bar stand for values beyond them: neither, min, max or both.
    extend: str = "neither"
    is_logarithmic: bool = False

    def mappable(self) -> ScalarMappable:
        return ScalarMappable(
            LogNorm(self.low, self.high, clip=True) if self.is_logarithmic else Normalize(self.low, self.high),
            self.name,
        )


class FieldMap:
    """One field of one grid, ready to draw. `values` is an image, or a value for each piece of a 2D wall.

    With a `window`, all the pixels are spent on the part within it. A `camera` is for walls in 3D, and shows them
    whole unless there is a `plane`.
    """

    def __init__(
        self,
        grid: Grid,
        name: str,
        plane: Plane | None = None,
        pixels: int = 1_000_000,
        window: Window | None = None,
        camera: Camera | None = None,
    ) -> None:
        self.grid = grid
        self.name = name
        self.window = window
        self.camera = camera
        self._is_cut = camera is None or plane is not None
        self._is_in_middle = plane is None or plane.position is None
        self.light: Array | None = None
        self.section: Section | None = None
        if grid.n_corners == 2:
            self.pieces, values = _split_lines(grid, name, window)
            low, high = self.pieces.min(axis=(0, 1)), self.pieces.max(axis=(0, 1))
            margin = 0.02 * (high - low).max()
            self.extent = (low[0] - margin, high[0] + margin, low[1] - margin, high[1] + margin)
            if window:
                # The pieces may be one straight wall, so the limit is the size of the whole.
                points = grid.points[:, :2]
                margin = 0.02 * numpy.ptp(points, axis=0).max()
                low = numpy.maximum(window[::2], points.min(axis=0) - margin)
                high = numpy.minimum(window[1::2], points.max(axis=0) + margin)
                self.extent = (low[0], high[0], low[1], high[1])
        else:
            if grid.n_corners == grid.dimension:
                self.section, self.light = view_walls(grid, plane, window, camera)
            else:
                self._whole = cut(grid, plane)
                self.section = crop(self._whole, window) if window else self._whole
            self.raster = Raster(self.section, pixels)
            self.extent = self.raster.extent
            values = self.raster.sample(name)
        self.is_vector = grid.values(name).ndim > 1
        self.values = numpy.linalg.norm(values, axis=-1) if self.is_vector else values
        if grid.mode and name == "sensitivity":
            # It is a magnitude, whose polynomial may dip below 0 between the points.
            self.values = self.values.clip(0)

    @property
    def label(self) -> str:
        name = self.name
        if self.grid.mode:
            name = re.sub(r"(.+)_(real|imaginary)(_[xyz])?$", r"\2 part of \1\3", name)
        size = " magnitude" if name == self.name else ", magnitude"
        return name.replace("_", " ") + (size if self.is_vector else "")

    @property
    def place(self) -> str:
        if self.section is None or self.grid.dimension == 2:
            return ""
        plane = self.section.plane
        position = plane.position or 0.0
        if self._is_in_middle:
            # The middle of a curved domain's mesh is a little off. Adding zero drops the sign of -0.
            sizes = numpy.ptp(self.grid.points, axis=0)
            position = round(position, 4 - round(math.log10(sizes[plane.normal] or sizes.max()))) + 0.0
        parts = [f"{plane.axis} {'=' if self.light is None else '≤'} {position:.12g}"] * self._is_cut
        return ", ".join([*parts, self.camera.caption] if self.camera else parts)

    def draw(self, axes: Axes, colours: Colours | None = None, streamlines: bool = True) -> ScalarMappable:
        """Returns what a colour bar needs. Only a whole velocity gets streamlines."""
        mappable = (colours or choose_colours([self])).mappable()
        if self.section is None:
            shades = mappable.to_rgba(self.values)
            axes.add_collection(LineCollection(self.pieces, colors="0.6", linewidths=5.5, capstyle="round"))
            axes.add_collection(LineCollection(self.pieces, colors=shades, linewidths=4.5, capstyle="round"))
        else:
            image = mappable.to_rgba(numpy.ma.masked_invalid(self.values), bytes=True)
            if self.light is not None:
                image[..., :3] = image[..., :3] * self.light[self.raster.triangles, None]
                image[contours(self.raster.heights), :3] //= 2
            image[~self.raster.is_inside] = (255, 255, 255, 0)
            axes.imshow(image, origin="lower", extent=self.extent, interpolation="hanning")
            if self.light is None:
                # Of the whole, since the window's edge is no boundary.
                outline = LineCollection(self._whole.outline(), colors=INK, linewidths=0.8, capstyle="round", zorder=3)
                outline.set_clip_on(self.window is not None)
                axes.add_collection(outline)
                if streamlines and self.is_vector and re.search(r"velocity(_real|_imaginary)?$", self.name):
                    self._draw_streamlines(axes, self.section)

        across, up = self.section.plane.tangents if self.section else (0, 1)
        axes.set(xlim=self.extent[:2], ylim=self.extent[2:], aspect="equal", xlabel="xyz"[across], ylabel="xyz"[up])
        share_power(axes.xaxis, axes.yaxis)
        axes.spines[:].set_visible(False)
        if self.section and self.light is not None:
            axes.set_axis_off()
            (self.camera or self.section.plane.camera).draw_axes(axes)
        return mappable

    def _draw_streamlines(self, axes: Axes, section: Section) -> None:
        raster = Raster(section, 150_000)
        velocity = numpy.ma.masked_invalid(raster.sample(self.name))
        u, v = (velocity[..., i] for i in section.plane.tangents)
        # In a flow straight through the slice, the rest is numerical noise.
        if u.count() == 0 or numpy.ma.hypot(u, v).max() <= _LEAST_FLOW_IN_PLANE * numpy.abs(velocity).max():
            return
        stretch = min(max(math.sqrt(len(raster.x) / len(raster.y)), 0.3), 1 / 0.3)
        density = (1.1 * stretch, 1.1 / stretch)
        axes.streamplot(raster.x, raster.y, u, v, density=density, color=(1, 1, 1, 0.7), linewidth=0.6, arrowsize=0.6)


def _finite_values(maps: Sequence[FieldMap]) -> Array:
    return numpy.concatenate([each.values[numpy.isfinite(each.values)] for each in maps])


def _extension(has_lower: bool, has_higher: bool) -> str:
    return ["neither", "min", "max", "both"][int(has_lower) + 2 * int(has_higher)]


def choose_colours(maps: Sequence[FieldMap], limits: tuple[float, float] | None = None) -> Colours:
    """One scale for all the maps. It leaves out peaks, as at a singular corner, that would use up most of it."""
    name = maps[0].name
    values = _finite_values(maps)
    least, most = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
    # A little backflow is worth seeing, while a dye that dips below 0 has only overshot.
    has_direction = re.search(r"pressure|vorticity|q_criterion|_flux$|_[xyz]$|^reynolds_(uv|uw|vw)$", name)
    is_signed = min(-least, most) > (0.02 if has_direction else 0.15) * (most - least) and "temperature" not in name
    # The sign of a mode is arbitrary, so its zero is always in the middle.
    is_of_mode = maps[0].grid.mode is not None
    is_signed |= is_of_mode and not maps[0].is_vector and name != "sensitivity"
    # A scalar is stored in double precision if it varies little beside its level, as a pressure may.
    is_fine = all(not each.is_vector and each.grid.values(each.name).dtype == numpy.float64 for each in maps)
    if limits:
        low, high = limits
        is_signed = low == -high
    elif most - least <= (1e-8 if is_fine else 1e-6) * abs(most):
        low, high = least - (abs(least) or 1) / 10, most + (abs(most) or 1) / 10
    else:
        # A mode may fill only a small part of the domain.
        share = 1e-4 if is_of_mode else 0.01
        low, high = numpy.quantile(values, [share, 1 - share])
        reach = high - low or math.inf
        low, high = (least if low - least < reach else low), (most if most - high < reach else high)
        if is_signed:
            low, high = -max(-low, high), max(-low, high)
    if maps[0].is_vector and not limits:
        low = 0
    slack = 1e-3 * (high - low)
    extend = _extension(least < low - slack, most > high + slack)
    return Colours("RdBu_r" if is_signed else "inferno" if "temperature" in name else "viridis", low, high, extend)


def logarithmic_colours(maps: Sequence[FieldMap], limits: tuple[float, float] | None = None) -> Colours:
    """One scale for all the maps. It leaves out the lowest 1% and highest 0.1%, and spans at most four decades."""
    values = _finite_values(maps)
    if not (values > 0).any() or values.min() < 0:
        raise PlotError(
            f"--log is for magnitudes and positive fields, which {maps[0].name} is not. Choose with --field."
        )
    low, high = numpy.quantile(values[values > 0], [0.01, 0.999])
    low, high = limits or (min(max(low, 1e-4 * high), high / 2), high)
    extend = _extension(values.min() < low, values.max() > high)
    return Colours("viridis", low, high, extend, is_logarithmic=True)


def field_figure(
    maps: Sequence[tuple[str, FieldMap]], limits: tuple[float, float] | None = None, is_logarithmic: bool = False
) -> Figure:
    """The labelled maps side by side, or above each other if they are wide, with one colour bar."""
    colours = (logarithmic_colours if is_logarithmic else choose_colours)([each for _, each in maps], limits)
    aspect = max((each.extent[3] - each.extent[2]) / (each.extent[1] - each.extent[0]) for _, each in maps)
    is_wide = aspect < 0.5
    is_paired = len({each.camera for _, each in maps}) == 2
    n_columns = 1 if is_wide else 2 if len(maps) == 4 or is_paired else min(len(maps), 3)
    n_rows = math.ceil(len(maps) / n_columns)
    width = 11.0 if is_wide else min(8.0, 6 / aspect, 13 / n_columns)
    size = (n_columns * (max(width, 2) + 0.8) + 1.1 * (not is_wide), n_rows * (width * aspect + 0.9) + 0.8 * is_wide)
    figure = Figure(figsize=size, layout="compressed")
    figure.get_layout_engine().set(w_pad=0.08, h_pad=0.08)
    for i, (label, each) in enumerate(maps):
        axes = figure.add_subplot(n_rows, n_columns, i + 1)
        each.draw(axes, colours)
        axes.set_title(literal(", ".join(filter(None, [at_time(label, each.grid.time), each.place]))))
    shape = {"location": "bottom", "shrink": 0.5, "aspect": 40, "fraction": 0.3} if is_wide else {"aspect": 30 * n_rows}
    label = literal(maps[0][1].label)
    bar = figure.colorbar(colours.mappable(), ax=figure.axes, label=label, extend=colours.extend, pad=0.02, **shape)
    if is_logarithmic and colours.high < 1000 * colours.low:
        bar.locator, bar.formatter = LogLocator(subs=(1, 2, 5)), StrMethodFormatter("{x:g}")
    bar.outline.set_visible(False)
    for axis in (bar.ax.xaxis, bar.ax.yaxis):
        axis.get_offset_text().set_color(INK)
    return figure


def _split_lines(grid: Grid, name: str, window: Window | None) -> tuple[Array, Array]:
    """Short pieces of the cells, each drawn in one colour, and the field in their middles."""
    corners = grid.points[grid.cells[:, :2], :2]
    # How far along each cell its part in the window starts and stops.
    start, stop = numpy.zeros(len(corners)), numpy.ones(len(corners))
    for axis, sign, end in zip((0, 0, 1, 1), (-1, 1, -1, 1), window or (), strict=False):
        first, second = sign * (corners[..., axis].T - end)
        crossing = first / numpy.where(first == second, 1, first - second)
        start = numpy.where(first > 0, numpy.maximum(start, numpy.where(second > 0, 1, crossing)), start)
        stop = numpy.where(second > 0, numpy.minimum(stop, crossing), stop)
    if not (is_kept := start < stop).any():
        raise empty_window(corners, Plane())

    cells = grid.cells[is_kept]
    shares = numpy.linspace(start[is_kept], stop[is_kept], 2 * max(1, 2000 // len(cells)) + 1, axis=1)
    weights = numpy.stack([1 - shares, shares], axis=-1)
    ends = weights[:, ::2] @ corners[is_kept]
    shapes = shape_functions(weights[:, 1::2], cells.shape[1])
    values = numpy.einsum("cpn,cn...->cp...", shapes, grid.values(name)[cells])
    return numpy.stack([ends[:, :-1], ends[:, 1:]], axis=2).reshape(-1, 2, 2), values.reshape(-1, *values.shape[2:])
