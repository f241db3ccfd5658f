"""STL, STEP and BREP files as meshes, and scripts that remesh an STL file."""

import itertools
import math
import struct
import unittest

from program import Output, ProgramTest, sets

CASE = """
subsection physical properties
  set kinematic viscosity = 1
end
subsection boundary conditions
  subsection default
    set type = no slip
  end
end
subsection time
  set step = 0.1
  set end = 0.1
end
subsection output
  set field interval = never
end
"""
N_SIDES = 32
# Of the polygon in the unit circle.
AREA = N_SIDES / 2 * math.sin(2 * math.pi / N_SIDES)
PERIMETER = 2 * N_SIDES * math.sin(math.pi / N_SIDES)


def halves(a, b, c, d):
    return [(a, b, c), (a, c, d)]


def box(low=(0, 0, 0), high=(1, 1, 1)):
    """The first two facets lie at the lowest x, and the next two at the highest. Half of them face inwards."""
    corners = list(itertools.product(*zip(low, high, strict=True)))
    sides = [(0, 1, 3, 2), (4, 5, 7, 6), (0, 1, 5, 4), (2, 3, 7, 6), (0, 2, 6, 4), (1, 3, 7, 5)]
    return [facet for side in sides for facet in halves(*(corners[i] for i in side))]


def tube(radii=(1, 1), ripple=0):
    """A wall from x = 0 to 2, with open ends."""
    angles = [2 * math.pi * i / N_SIDES for i in range(N_SIDES)]
    first, last = (
        [(x + ripple * math.sin(3 * angle), radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
        for x, radius in zip((0, 2), radii, strict=True)
    )
    return [facet for i in range(N_SIDES) for facet in halves(first[i - 1], first[i], last[i], last[i - 1])]


def text_stl(facets, name="part"):
    lines = [f"solid {name}"]
    for facet in facets:
        vertices = [f"vertex {x!r} {y!r} {z!r}" for x, y, z in facet]
        lines += ["facet normal 0 0 0", "outer loop", *vertices, "endloop", "endfacet"]
    return "\n".join([*lines, f"endsolid {name}\n"]).encode()


def binary_stl(facets):
    records = [struct.pack("<12fH", 0, 0, 0, *itertools.chain(*facet), 0) for facet in facets]
    return b"solid, but binary".ljust(80) + struct.pack("<I", len(facets)) + b"".join(records)


class CadMeshes(ProgramTest):
    def write(self, name, contents):
        (self.folder / name).write_bytes(contents)
        return name

    def export(self, name, geometry):
        """Runs a script for the file that it saves."""
        kernel = 'SetFactory("OpenCASCADE");'
        # emapr needs something to mesh afterwards.
        lines = [kernel, geometry, f'Save "{self.folder / name}";', "Delete All;", kernel, "Disk(1) = {0, 0, 0, 1};\n"]
        self.emapr(self.write("export.geo", "\n".join(lines).encode()))
        return name

    def arguments(self, file, size):
        sizes = [f"mesh/size={size}"] if size else []
        return [self.write("case.prm", CASE.encode()), *sets(f"mesh/file={file}", *sizes)]

    def mesh(self, file, size):
        """The summary of the mesh, and all that the run printed."""
        output = f"results-{len(list(self.folder.iterdir()))}"
        result = self.emapr(*self.arguments(file, size), "--output", output)
        return Output(self.folder / output).summary()["mesh"], result.stdout + result.stderr

    def assert_areas(self, mesh, areas, tolerance):
        self.assertEqual(set(mesh["boundaries"]), set(areas))
        self.assert_close(
            [mesh["boundaries"][name] / area for name, area in areas.items()], [1] * len(areas), tolerance
        )

    def test_a_nested_shell_is_a_hole(self):
        mesh, _ = self.mesh(self.write("a.stl", binary_stl(box() + box([0.25] * 3, [0.75] * 3))), 0.4)
        self.assert_close([mesh["volume"]], [0.875], 1e-9)

    def test_named_solids_are_boundaries(self):
        facets = box(high=(2, 1, 1))
        text = text_stl(facets[:2], "inlet") + text_stl(facets[2:4], "outlet") + text_stl(facets[4:], "walls")
        mesh, _ = self.mesh(self.write("a.stl", text), 0.5)
        self.assert_areas(mesh, {"inlet": 1, "outlet": 1, "walls": 8}, 1e-9)

    def test_openings_are_capped_by_falling_area(self):
        areas = {"wall": 0.75 * PERIMETER * math.hypot(2, 0.5), "opening_1": AREA, "opening_2": AREA / 4}
        for ripple in [0, 0.02]:
            with self.subTest(ripple=ripple):
                mesh, text = self.mesh(self.write("a.stl", text_stl(tube((0.5, 1), ripple))), 0.5)
                self.assert_areas(mesh, areas, 0.015)
                self.assertIn("Capped 2 openings", text)

    def test_the_ends_of_an_annulus_are_rings(self):
        mesh, _ = self.mesh(self.write("a.stl", text_stl(tube() + tube((0.5, 0.5)))), 0.5)
        self.assert_areas(mesh, {"wall": 3 * PERIMETER, "opening_1": 0.75 * AREA, "opening_2": 0.75 * AREA}, 0.01)

    def test_flaws_are_mended_far_from_the_origin(self):
        loose = [[[x + 1e-5 * math.sin(i + x) for x in vertex] for vertex in facet] for i, facet in enumerate(box())]
        facets = [*loose, loose[3], ((0, 0, 0), (0, 0, 0.5), (0, 0, 1))]
        moved = [[[5 + 1e-3 * x for x in vertex] for vertex in facet] for facet in facets]
        mesh, text = self.mesh(self.write("a.stl", text_stl(moved)), 5e-4)
        self.assert_close([mesh["volume"]], [1e-9], 1e-12)
        self.assertIn("1 degenerate facet", text)
        self.assertIn("1 repeated facet", text)

    def test_the_default_size_is_told_and_gives_the_same_mesh_each_time(self):
        file = self.write("a.stl", binary_stl(tube()))
        first, second = self.emapr(file), self.emapr(file, ranks=2)
        self.assertEqual(first.stdout, second.stdout)
        self.assertIn("'mesh/size' changes that", first.stdout + first.stderr)

    def test_bad_files_are_refused(self):
        fin = ((0, 0, 0), (0, 0, 1), (-1, -1, 0))
        for name, contents, phrase in [
            ("a.stl", binary_stl(box())[:-70], "truncated"),
            ("a.stl", text_stl(box())[:-70], "truncated"),
            ("a.stl", text_stl(box()).replace(b"vertex 1", b"vertex one", 1), "damaged in line"),
            ("a.stl", binary_stl([*box(), [(math.nan, 0, 0)] * 3]), "not finite"),
            ("a.stl", text_stl(box() + box((0.5, 0.4, 0.3), (2, 2, 2))), "intersects itself"),
            ("a.stl", text_stl([*box(), fin]), "not a manifold"),
            ("a.stl", text_stl(box()[:2]), "encloses no volume"),
            ("a.step", b"ISO-10303-21;\nHEADER;\n", "truncated"),
        ]:
            with self.subTest(phrase=phrase):
                self.assert_one_message(self.emapr(self.write(name, contents), status=2), name, phrase)

    def test_a_size_beyond_the_memory_is_refused(self):
        result = self.emapr(*self.arguments(self.write("a.stl", text_stl(box())), 1e-5), status=2)
        self.assert_one_message(result, "'mesh/size'")

    def test_a_step_file_keeps_its_unit_and_its_curves(self):
        step = (self.folder / self.export("a.step", "Cylinder(1) = {0, 0, 0, 2, 0, 0, 1};")).read_bytes()
        mesh, text = self.mesh(self.write("b.STP", step.replace(b".MILLI.,.METRE.", b"$,.METRE.")), 0.6)
        self.assert_close([mesh["volume"]], [2 * math.pi], 0.01)
        self.assertIn("in metres", text)

    def test_an_unknown_unit_is_told(self):
        step = (self.folder / self.export("a.step", "Box(1) = {0, 0, 0, 1, 1, 1};")).read_bytes()
        _, text = self.mesh(self.write("b.step", step.replace(b".MILLI.,.METRE.", b".DECI.,.METRE.")), 100)
        self.assertIn("no unit of length that emapr knows", text)

    def test_walls_of_a_step_file_follow_a_high_order(self):
        arguments = self.arguments(self.export("a.step", "Cylinder(1) = {0, 0, 0, 1, 0, 0, 1};"), 1.5)
        errors = []
        for order in [3, 5]:
            self.emapr(*arguments, *sets(f"discretization/order={order}"), "--output", f"order-{order}")
            errors.append(abs(Output(self.folder / f"order-{order}").summary()["mesh"]["volume"] - math.pi))
        self.assertLess(errors[1], errors[0] / 30)

    def test_overlapping_solids_conform(self):
        file = self.export("a.brep", "Box(1) = {0, 0, 0, 1, 1, 1};\nBox(2) = {0.5, 0, 0, 1, 0.5, 1};")
        mesh, _ = self.mesh(file, 0.5)
        self.assert_close([mesh["volume"], sum(mesh["boundaries"].values())], [1.25, 7.5], 1e-9)

    def test_an_open_shell_is_capped(self):
        file = self.export("a.step", "Circle(1) = {0, 0, 0, 1};\nExtrude{0, 0, 2}{Curve{1};}")
        mesh, _ = self.mesh(file, 0.6)
        self.assert_areas(mesh, {"wall": 4 * math.pi, "opening_1": math.pi, "opening_2": math.pi}, 0.002)

    def test_flat_faces_are_a_2d_mesh(self):
        self.assertRegex(self.emapr(self.export("a.step", "Disk(1) = {0, 0, 0, 1};")).stdout, r"\d+ triangles, ")

    def test_a_script_that_remeshes_an_stl_file_has_sound_middle_nodes(self):
        wall = tube()
        caps = [(a, b, (a[0], 0, 0)) for facet in wall for a, b in itertools.combinations(facet, 2) if a[0] == b[0]]
        self.write("a.stl", text_stl(wall + caps))
        script = (
            b'Merge "a.stl";\nClassifySurfaces{40*Pi/180, 1, 1, Pi};\nCreateGeometry;\n'
            b"Surface Loop(1) = Surface{:};\nVolume(1) = {1};\nMesh.MeshSizeMax = 0.5;\n"
        )
        mesh, _ = self.mesh(self.write("a.geo", script), None)
        self.assert_close([mesh["volume"] / AREA], [2], 0.02)


if __name__ == "__main__":
    unittest.main()
