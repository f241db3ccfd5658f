"""emapr-plot's pictures of a mesh with its names, and of walls in 3D."""

import itertools
import os
import subprocess
import sys
import unittest
from unittest import mock

from program import CASES, EMAPR, REPOSITORY, TIMEOUT, ProgramTest, plot_package

with plot_package():
    import numpy
    from emapr_plot.camera import Camera, choose_camera
    from emapr_plot.errors import PlotError
    from emapr_plot.fields import Grid
    from emapr_plot.maps import FieldMap, choose_colours, logarithmic_colours
    from emapr_plot.mesh_command import mesh_figures
    from emapr_plot.mesh_source import is_mesh
    from emapr_plot.msh import read_msh
    from emapr_plot.pixels import paint
    from emapr_plot.shapes import normals
    from emapr_plot.style import literal, save
    from emapr_plot.walls import choose_cameras
    from matplotlib.text import Text

ODD_NAME = "_$\\a$ <b>"
SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
SQUARE_ELEMENTS = [(1, 1, [3, 0]), (1, 2, [1, 2]), (1, 3, [0, 1]), (1, 3, [2, 3]), (2, 1, [0, 1, 2]), (2, 1, [0, 2, 3])]


def write_msh(path, points, elements, names=()):
    """An element is a type, a tag and nodes from 0, and a name is a dimension, a tag and a text."""
    sections = {
        "PhysicalNames": [f'{dimension} {tag} "{name}"' for dimension, tag, name in names],
        "Nodes": [f"{i + 1} {x} {y} {z}" for i, (x, y, z) in enumerate(points)],
        "Elements": [
            f"{i + 1} {kind} 2 {tag} {tag} " + " ".join(str(node + 1) for node in nodes)
            for i, (kind, tag, nodes) in enumerate(elements)
        ],
    }
    blocks = ["\n".join([f"${name}", str(len(rows)), *rows, f"$End{name}\n"]) for name, rows in sections.items()]
    path.write_text("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(blocks))
    return path


def cube_with_core(path):
    """27 cubes, of which the middle one is a region. There are tags on x = 0, and on one face inside."""
    points = list(itertools.product(range(4), repeat=3))
    elements = []
    for corner, steps in itertools.product(itertools.product(range(3), repeat=3), itertools.permutations([16, 4, 1])):
        nodes = numpy.cumsum([points.index(corner), *steps]).tolist()
        elements.append((4, 2 if corner == (1, 1, 1) else 1, nodes))
        if steps[2] == 16 and (corner[0] == 0 or corner == (1, 1, 1)):
            elements.append((2, 1 + corner[0], nodes[:3]))
    return write_msh(path, points, elements, [(2, 1, "inlet"), (2, 2, "fan"), (3, 1, "fluid"), (3, 2, "fan")])


def labels(figure):
    return [{text.get_text(): text for text in axes.texts} for axes in figure.axes]


# Coarse images are quicker.
@mock.patch("emapr_plot.sheet.DPI", 40)
class Meshes(ProgramTest):
    def test_each_name_points_at_its_side(self):
        names = [(1, 1, "inlet"), (1, 2, ODD_NAME), (2, 1, "fluid")]
        figure = mesh_figures(read_msh(write_msh(self.folder / "a.msh", SQUARE, SQUARE_ELEMENTS, names)))["mesh"]
        (found,) = labels(figure)
        self.assertCountEqual(found, ["inlet", literal(ODD_NAME), "3", "fluid"])
        self.assert_close([found["inlet"].xy[0], found[literal(ODD_NAME)].xy[0], found["3"].xy[1] % 1], [0, 1, 0])
        save(figure, self.folder / "a.png")

    def test_a_tiny_mesh_has_one_power_of_ten(self):
        points = numpy.array(SQUARE) * [2e-4, 9e-5, 0]
        figure = mesh_figures(read_msh(write_msh(self.folder / "a.msh", points, SQUARE_ELEMENTS)))["mesh"]
        figure.draw_without_rendering()
        for axis in (figure.axes[0].xaxis, figure.axes[0].yaxis):
            self.assertRegex(axis.get_offset_text().get_text(), r"10\^\{.6\}")

    def test_edges_are_curved(self):
        points = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0.5, -0.2, 0), (0.5, 0.5, 0), (0, 0.5, 0)]
        mesh = read_msh(write_msh(self.folder / "a.msh", points, [(8, 1, [0, 1, 3]), (9, 0, range(6))]))
        figure = mesh_figures(mesh)["mesh"]
        self.assertCountEqual(labels(figure)[0], ["1", "unnamed"])
        x, y = min(figure.axes[0].collections[0].get_segments(), key=lambda line: line[:, 1].min()).T
        self.assertGreater(len(x), 8)
        self.assert_close(y, -0.8 * x * (1 - x))

    def test_quadratic_tetrahedra_in_either_orientation(self):
        for corners in (numpy.eye(4)[:, 1:], numpy.eye(4)[:, :0:-1]):
            middles = [(corners[a] + corners[b]) / 2 for a, b in [(0, 1), (1, 2), (2, 0), (3, 0), (3, 2), (3, 1)]]
            mesh = read_msh(write_msh(self.folder / "a.msh", [*corners, *middles], [(11, 1, range(10))]))
            nodes = mesh.points[mesh.faces.nodes]
            numpy.testing.assert_allclose(nodes[:, 3:], (nodes[:, :3] + nodes[:, [1, 2, 0]]) / 2)
            self.assertTrue(((normals(nodes) * (nodes[:, 0] - 0.25)).sum(axis=1) > 0).all())

    def test_crowded_labels_do_not_overlap(self):
        angles = numpy.arange(45) * 2 * numpy.pi / 45
        points = [*zip(numpy.cos(angles), numpy.sin(angles), 0 * angles, strict=True), (0, 0, 0)]
        elements = [(1, i + 1, [i, (i + 1) % 45]) for i in range(45)]
        elements += [(2, 1, [*nodes, 45]) for _, _, nodes in elements]
        names = [(1, i + 1, f"a rather long name {i}") for i in range(45)]
        figure = mesh_figures(read_msh(write_msh(self.folder / "a.msh", points, elements, names)))["mesh"]
        figure.draw_without_rendering()
        boxes = [Text.get_window_extent(text) for text in figure.axes[0].texts]
        self.assertEqual(len(boxes), 45)
        self.assertFalse(any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2)))

    def test_inner_faces_and_regions_get_a_view(self):
        figures = mesh_figures(read_msh(cube_with_core(self.folder / "a.msh")), camera=Camera((-2, -3, 2)))
        self.assertEqual(list(map(set, labels(figures["mesh"]))), [{"inlet", "unnamed"}, {"unnamed"}, {"fan"}])
        self.assertEqual(list(map(set, labels(figures["regions"]))), [{"fluid"}, {"fluid"}, {"fan"}])

    def test_results_and_case_files_are_not_meshes(self):
        for name in ["run/statistics.csv", "run/averages.vtu", "foam/constant/a", "foam/run/statistics.csv", "a.vtu"]:
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).touch()
        (self.folder / "case").write_text((CASES / "lid.prm").read_text())
        names = [".", "absent", "run", "run/statistics.csv", "run/averages.vtu", "case", "foam", "a.vtu"]
        self.assertEqual([name for name in names if is_mesh(self.folder / name)], ["foam", "a.vtu"])


class Command(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "bin").mkdir()
        (self.folder / "bin" / "emapr-plot").symlink_to(REPOSITORY / "tools" / "emapr-plot")
        write_msh(self.folder / "a.msh", SQUARE, SQUARE_ELEMENTS, [(1, 1, "inlet"), (1, 2, "outlet")])

    def plot(self, *arguments, status=0, path=os.environ["PATH"]):
        command = [sys.executable, "-B", "bin/emapr-plot", *arguments]
        options = {"cwd": self.folder, "env": {**os.environ, "PATH": path}, "timeout": TIMEOUT}
        result = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def test_emapr_reads_the_mesh(self):
        (self.folder / "bin" / "emapr").symlink_to(EMAPR)
        result = self.plot("a.msh")
        self.assertRegex(result.stdout, r"boundary +outlet +length 1 +centre 1, 0.5\n")
        self.assertEqual([path.name for path in (self.folder / "plots").iterdir()], ["a-mesh.png"])

    def test_settings_and_errors_pass_through(self):
        self.assert_one_message(self.plot("a.msh", status=2, path="absent"), "nor on PATH")
        program = self.folder / "emapr"
        program.write_text('#!/bin/sh\necho "Error: $1 $4 $5." >&2\nexit 2\n')
        program.chmod(0o755)
        result = self.plot("a.msh", "--set", "mesh/size=1", status=2, path=str(self.folder))
        self.assertEqual(result.stderr, "Error: a.msh --set mesh/size=1.\n")

    def test_mistakes(self):
        for arguments, phrase in [
            (["a.msh"], "alone"),
            (["--time", "0"], "--time is"),
            (["--view", "0,0,0"], "vector"),
        ]:
            self.assertIn(phrase, self.plot("a.msh", *arguments, status=2).stderr)

    def test_a_run_in_3d_gets_its_wall_shear_stress(self):
        (self.folder / "case.prm").write_text("""
            subsection mesh
              set lower corner = 0, 0, 0
              set upper corner = 2, 1, 1
              set subdivisions = 2, 2, 2
            end
            subsection physical properties
              set kinematic viscosity = 1
            end
            subsection boundary conditions
              subsection default
                set type = velocity
                set velocity = y; 0; 0
              end
            end
            subsection time
              set scheme = steady
            end
            """)
        self.solve("case.prm", "discretization/order=1")
        self.assertIn("wall_shear_stress.png", self.plot("results", "--only", "fields", "--view", "-1,2,1").stdout)


def tube(radius=1.0, length=10.0):
    """The corners of its triangles. It is along z."""
    z, angle = numpy.meshgrid(numpy.linspace(-length / 2, length / 2, 21), numpy.linspace(0, 2 * numpy.pi, 17))
    points = numpy.dstack([radius * numpy.cos(angle), radius * numpy.sin(angle), z])
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    return numpy.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)


def walls(corners, values=lambda points: points[:, 2]):
    points = corners.reshape(-1, 3)
    return Grid(points, numpy.arange(len(points)).reshape(-1, 3), 3, {"a": values(points)}, 0)


class Walls(unittest.TestCase):
    def test_a_vessel_is_whole_and_seen_from_its_sides(self):
        grid = walls(tube())
        front, back = choose_cameras(grid)
        self.assertEqual(back, front.opposite)
        self.assertLess(abs(front.direction[2]), numpy.linalg.norm(front.direction) / 2)
        field = FieldMap(grid, "a", pixels=20000, camera=front)
        numpy.testing.assert_allclose([numpy.nanmin(field.values), numpy.nanmax(field.values)], [-5, 5], atol=0.05)
        self.assertEqual(field.place, front.caption)

    def test_the_view_does_not_depend_on_units_or_place(self):
        self.assertEqual(choose_camera(1e-6 * (tube() + 1e4)), choose_camera(tube()))

    def test_walls_around_a_body_are_cut_open(self):
        self.assertEqual(choose_cameras(walls(numpy.concatenate([tube(), tube(0.3, 1)]))), [])

    def test_the_nearest_triangle_shows_at_each_pixel(self):
        corners = numpy.array(
            [[(-1, -1, 0), (30, -1, 0), (-1, 30, 0)], [(-1, -1, -5.5), (30, -1, 25.5), (-1, 30, -5.5)]]
        )
        self.assertEqual(paint(corners, (2, 10))[0].tolist(), [[0] * 5 + [1] * 5] * 2)

    def test_a_peak_does_not_set_the_scale(self):
        grid = walls(tube(), lambda points: 6 + points[:, 2])
        grid.arrays["a"][30] = 1e4
        field = FieldMap(grid, "a", pixels=20000, camera=Camera((1, 0, 0)))
        colours = choose_colours([field])
        self.assertEqual((round(colours.high), colours.extend), (11, "max"))

    def test_logarithmic_scale(self):
        field = FieldMap(walls(tube(), lambda points: 10 ** points[:, 2]), "a", pixels=2000, camera=Camera((1, 0, 0)))
        colours = logarithmic_colours([field])
        self.assertAlmostEqual(colours.mappable().norm(colours.high / 100), 0.5)
        with self.assertRaisesRegex(PlotError, "positive"):
            logarithmic_colours([FieldMap(walls(tube()), "a", pixels=2000)])


if __name__ == "__main__":
    unittest.main()
