"""Meshes in the formats that emapr-converter reads: their sizes and names, and the refusal of damaged files."""

import gzip
import itertools
import math
import os
import struct
import sys
import unittest
from unittest import mock

from program import Output, ProgramTest, sets

try:
    import h5py
    import meshio
    import netCDF4
    import numpy
    from vtkmodules.vtkCommonCore import vtkPoints
    from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
    from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter
except ImportError as error:
    print(f"Skipped: {error}. Run tools/install convert.")
    sys.exit(77)

CASE = """
subsection physical properties
  set kinematic viscosity = 1
end
subsection boundary conditions
  subsection default
    set type = no slip
  end
end
subsection discretization
  set order = 1
end
subsection time
  set step = 0.1
  set end = 0.1
end
"""

# A box of 2 × 3 × 5 with its corners in VTK's order. Its side at x = 0 has the area 15, and that at z = 5 has 6.
BOX = numpy.array([(0, 0, 0), (2, 0, 0), (2, 3, 0), (0, 3, 0), (0, 0, 5), (2, 0, 5), (2, 3, 5), (0, 3, 5)], float)
TETRAHEDRA = numpy.array([(0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6), (0, 5, 1, 6)])
LEFT = numpy.array([(0, 3, 7), (0, 7, 4)])
TOP = numpy.array([(4, 5, 6), (4, 6, 7)])
BOX_SIDES = [(0, 4, 7, 3), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (0, 3, 2, 1)]
# A pentagon of area 5: a square of side 2, and a roof of height 1.
HOUSE = [(0, 0), (2, 0), (2, 2), (1, 3), (0, 2)]
HOUSE_ROOF = 2 * math.sqrt(2)
TETRAHEDRON_EDGES = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]


def lines(rows, pattern="{}", separator=" "):
    return "".join(pattern.format(separator.join(map(str, row))) + "\n" for row in rows)


def numbered(rows, first=1):
    return [(number, *row) for number, row in enumerate(numpy.asarray(rows).tolist(), first)]


def tagged_box(array):
    cells = [("tetra", TETRAHEDRA), ("triangle", numpy.vstack([LEFT, TOP]))]
    return meshio.Mesh(BOX, cells, cell_data={array: [numpy.full(6, 9), numpy.array([3, 3, 7, 7])]})


def su2_strip(name="inlet"):
    return (
        "% A square and two triangles\nNDIME= 2\nNELEM= 3\n9 0 1 4 3 0\n5 1 2 5 1\n5 1 5 4 2\n"
        "NPOIN= 6 6\n0 0 0\n1 0 1\n3 0 2\n0 1 3\n1 1 4\n3 1 5\n"
        f"NMARK= 2\nMARKER_TAG= {name}\nMARKER_ELEMS= 1\n3 0 3\nMARKER_TAG= 1\nMARKER_ELEMS= 2\n3 0 1\n3 1 2\n"
    )


def houses(layers):
    """Points, inner faces, ends and walls of a stack of prisms. Each face comes with its cells."""
    points = [(x, y, z) for z in range(layers + 1) for x, y in HOUSE]
    floors = [[5 * z + k for k in range(5)] for z in range(layers + 1)]
    inner = [(floors[z], z - 1, z) for z in range(1, layers)]
    ends = [(floors[0][::-1], 0, -1), (floors[-1], layers - 1, -1)]
    walls = [
        ([floors[z][k], floors[z][(k + 1) % 5], floors[z + 1][(k + 1) % 5], floors[z + 1][k]], z, -1)
        for k in (2, 3, 4, 0, 1)
        for z in range(layers)
    ]
    return points, inner, ends, walls


class ConvertedMeshTest(ProgramTest):
    def write(self, name, data):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        data = data.encode() if isinstance(data, str) else data
        path.write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
        return name

    def save(self, name, mesh, **options):
        (self.folder / name).parent.mkdir(exist_ok=True)
        meshio.write(self.folder / name, mesh, **options)
        return name

    def cut(self, name, size):
        path = self.folder / name
        path.write_bytes(path.read_bytes()[:size])
        return name

    def run_on(self, mesh, tag_files=(), regions=(), status=0):
        settings = [f"mesh/file={mesh}", *(f"regions/{region}/type=fluid" for region in regions)]
        settings += [f"mesh/tag files={', '.join(tag_files)}"] * bool(tag_files)
        self.runs = getattr(self, "runs", 0) + 1
        return self.emapr(self.write("case.prm", CASE), "--output", f"run-{self.runs}", *sets(*settings), status=status)

    def assert_mesh(self, mesh, volume, areas, **options):
        """Returns what was printed."""
        result = self.run_on(mesh, **options)
        found = Output(self.folder / f"run-{self.runs}").summary()["mesh"]
        self.assertAlmostEqual(found["volume"], volume, delta=1e-9)
        self.assertLessEqual(set(areas), set(found["boundaries"]))
        self.assert_close([found["boundaries"][name] for name in areas], list(areas.values()), 1e-9)
        return result.stdout + result.stderr

    def assert_refused(self, mesh, *phrases, **options):
        result = self.run_on(mesh, status=2, **options)
        self.assert_one_message(result, *phrases)
        self.assertNotIn("Traceback", result.stderr)


class Vtk(ConvertedMeshTest):
    def test_tags_come_from_a_usual_array(self):
        text = self.assert_mesh(self.save("a.vtu", tagged_box("gmsh:physical")), 30, {"3": 15, "7": 6}, regions=["9"])
        self.assertIn("'gmsh:physical'", text)
        self.assert_mesh(self.save("a.vtk", tagged_box("CellEntityIds")), 30, {"3": 15, "7": 6})

    def test_legacy_file_with_tags_of_32_bits(self):
        mesh = tagged_box("gmsh:physical")
        mesh.cell_data["gmsh:physical"] = [tags.astype("int32") for tags in mesh.cell_data["gmsh:physical"]]
        self.assert_mesh(self.save("a.vtk", mesh), 30, {"3": 15, "7": 6})

    def test_second_order_cells_keep_their_shape(self):
        corners = numpy.array([(0, 0, 0), (1, 0, 0), (0, 2, 0), (0, 0, 3)], float)
        points = numpy.vstack([corners, corners[TETRAHEDRON_EDGES].mean(axis=1)])
        self.assert_mesh(self.save("a.vtu", meshio.Mesh(points, [("tetra10", [range(10)])])), 1, {})

    def test_polygons_are_split(self):
        mesh = meshio.Mesh([(x, y, 0.0) for x, y in HOUSE], [("polygon", [range(5)])])
        self.assert_mesh(self.save("a.vtu", mesh), 5, {"unnamed": 6 + HOUSE_ROOF})

    def test_polyhedra_are_split(self):
        points, inner, ends, walls = houses(2)
        cells = [[numpy.array(face) for face, *own in inner + ends + walls if cell in own] for cell in range(2)]
        mesh = meshio.Mesh(numpy.array(points, float), [("polyhedron10", cells)])
        self.assert_mesh(self.save("a.vtu", mesh), 10, {"unnamed": 22 + 2 * HOUSE_ROOF})

    def test_damage(self):
        self.assert_refused(self.cut(self.save("a.vtk", tagged_box("tags"), binary=False), -12), "damaged")
        text = (self.folder / self.save("a.vtu", tagged_box("tags"))).read_text(encoding="utf-8")
        self.assert_refused(self.write("b.vtu", text.replace('Points="8"', 'Points="9"')), "damaged")
        self.assert_refused(self.write("c.vtu", text.replace('Points="8"', 'Points="8000000000000"')), "memory")

    def surface(self, name, points):
        surface, polygons, nodes = vtkPolyData(), vtkCellArray(), vtkPoints()
        for triangle in points:
            polygons.InsertNextCell(3, [nodes.InsertNextPoint(point) for point in triangle])
        surface.SetPoints(nodes)
        surface.SetPolys(polygons)
        writer = vtkXMLPolyDataWriter()
        writer.SetInputData(surface)
        writer.WriteToOutputStringOn()
        writer.SetDataModeToAscii()
        writer.Write()
        self.write(f"complete/mesh-surfaces/{name}.vtp", writer.GetOutputString())

    def test_simvascular(self):
        volume = self.save("complete/mesh-complete.mesh.vtu", meshio.Mesh(BOX, [("tetra", TETRAHEDRA)]))
        self.surface("inflow", BOX[LEFT])
        self.surface("cap_aorta", BOX[TOP])
        self.assert_mesh("complete", 30, {"inflow": 15, "cap_aorta": 6})
        self.surface("other", BOX[TOP] + 1)
        self.assert_refused(volume, "'other.vtp'", "together")


class OpenFoam(ConvertedMeshTest):
    def case(self, layers=3, ends_type="patch", binary=False, ending="", folder="flow/constant/polyMesh"):
        points, inner, ends, walls = houses(layers)
        faces, owner, neighbour = zip(*inner, *ends, *walls, strict=True)

        def raw(values, code="i", width=1):
            return b"%d\n(%b)\n" % (len(values) // width, struct.pack(f"<{len(values)}{code}", *values))

        def text(items):
            return f"{len(items)}\n(\n{' '.join(map(str, items))}\n)\n// end (of list)\n".encode()

        def write(name, kind, body):
            header = f"/* a */\nFoamFile\n{{ format {'binary' if binary else 'ascii'}; class {kind}; }}\n// b\n"
            self.write(f"{folder}/{name}{ending}", header.encode() + body)

        labels = raw if binary else text
        if binary:
            write("points", "vectorField", raw([x for point in points for x in point], "d", 3))
            offsets = [0, *itertools.accumulate(map(len, faces))]
            write("faces", "faceCompactList", raw(offsets) + raw([node for face in faces for node in face]))
        else:
            write("points", "vectorField", text([lines([point], "({})") for point in points]))
            write("faces", "faceList", text([str(len(face)) + lines([face], "({})") for face in faces]))
        write("owner", "labelList", labels(owner))
        write("neighbour", "labelList", labels(neighbour[: len(inner)]))
        patches, start = [], len(inner)
        for name, kind, count in [("ends", ends_type, 2), ("roof", "wall", 2 * layers), ("rest", "wall", 3 * layers)]:
            patches.append(f"{name} {{ type {kind}; inGroups 1({kind}); nFaces {count}; startFace {start}; }}")
            start += count
        write("boundary", "polyBoundaryMesh", text(patches))
        write("cellZones", "regIOobject", b"1(filter { type cellZone; cellLabels List<label> %b; })" % labels([0]))
        return folder

    def test_each_way_to_name_a_case(self):
        areas = {"ends": 10, "roof": 3 * HOUSE_ROOF, "rest": 18}
        self.assert_mesh(self.case(ending=".gz", folder="alone/polyMesh"), 15, areas, regions=["filter"])
        self.case(binary=True)
        for name in ("flow", "flow/constant", self.write("flow/flow.foam", "")):
            self.assert_mesh(name, 15, areas, regions=["filter"])

    def test_empty_sides_make_it_2d(self):
        self.assertIn("2D", self.assert_mesh(self.case(1, "empty"), 5, {"roof": HOUSE_ROOF, "rest": 6}))

    def test_wedges_and_pieces(self):
        self.assert_refused(self.case(1, "wedge"), "axisymmetric")
        self.assert_refused(self.case(ends_type="processor"), "one piece of a partition")

    def test_damage(self):
        for binary, name in ((False, "faces"), (True, "points")):
            self.cut(f"{self.case(binary=binary)}/{name}", -60)
            self.assert_refused("flow", "damaged", f"'{name}'")
        owner = self.folder / self.case() / "owner"
        owner.write_bytes(owner.read_bytes().replace(b"2\n)", b"1\n)"))
        self.assert_refused("flow", "do not close")
        owner.unlink()
        self.assert_refused("flow", "'owner'")


class Fluent(ConvertedMeshTest):
    def case(self, binary):
        def section(index, header, code, rows):
            if not binary:
                words = [[f"{x:x}" if code == "i" else x for x in row] for row in rows]
                return f"({index} ({header})(\n{lines(words)}))\n".encode()
            values = [x for row in rows for x in row]
            data = struct.pack(f"<{len(values)}{code}", *values)
            return b"(30%d (%b)(%b)\nEnd of Binary Section   30%d)\n" % (index, header.encode(), data, index)

        sides = [[*(node + 1 for node in side[::-1]), 1, 0] for side in BOX_SIDES]
        return (
            b'(0 "a comment with )")\n(2 3)\n(10 (0 1 8 0 3))\n(12 (0 1 1 0))\n(13 (0 1 6 0))\n(12 (2 1 1 1 4))\n'
            + section(10, "1 1 8 1 3", "d", BOX.tolist())
            + section(13, "a 1 1 a 4", "i", sides[:1])
            + section(13, "b 2 6 3 0", "i", [[4, *side] for side in sides[1:]])
            + b"(45 (2 fluid water)())\n(45 (10 velocity-inlet inlet)())\n(39 (11 wall walls 1)(\n(a . #f)))\n"
        )

    def test_text_and_binary(self):
        for name, binary in (("a.msh", False), ("a.cas.gz", True)):
            self.assert_mesh(self.write(name, self.case(binary)), 30, {"inlet": 15, "walls": 47}, regions=["water"])

    def test_2d(self):
        text = (
            "(2 2)\n(10 (1 1 5 1 2)(\n0 0\n2 0\n2 1\n0 1\n4 0\n))\n(12 (2 1 2 1 0)(3 1))\n"
            "(13 (3 1 1 2 2)(\n2 3 1 2\n))\n(13 (4 2 2 a 2)(\n4 1 1 0\n))\n"
            "(13 (5 3 6 3 2)(\n1 2 1 0\n3 4 1 0\n2 5 2 0\n5 3 2 0\n))\n"
            "(45 (3 interior cut)())(45 (4 velocity-inlet inlet)())(45 (5 wall wall)())\n"
        )
        self.assert_mesh(self.write("a.cas", text), 3, {"inlet": 1, "wall": 6 + math.sqrt(5)})

    def test_damage(self):
        self.assert_refused(self.write("a.cas", self.case(True)[:-150]), "damaged")
        self.assert_refused(self.write("b.cas", self.case(False).replace(b"(0 1 6 0)", b"(0 1 7 0)")), "damaged")


class Fenics(ConvertedMeshTest):
    def test_xdmf_with_tag_files(self):
        mesh = self.save("mesh.xdmf", meshio.Mesh(BOX, [("tetra", TETRAHEDRA)]))
        # With points of their own, in another order.
        faces = meshio.Mesh(BOX[::-1], [("triangle", 7 - LEFT)], cell_data={"f": [[11, 11]]})
        cells = meshio.Mesh(BOX, [("tetra", TETRAHEDRA[:2])], cell_data={"f": [[4, 4]]})
        tag_files = [self.save("faces.xdmf", faces), self.save("cells.xdmf", cells)]
        self.assert_mesh(mesh, 30, {"11": 15}, tag_files=tag_files, regions=["4"])
        faces.points = faces.points + 1
        self.assert_refused(mesh, "'other.xdmf'", tag_files=[self.save("other.xdmf", faces)])
        self.assert_refused(self.write("a.su2", su2_strip()), "'tag files'", tag_files=tag_files)
        self.cut("mesh.h5", -100)
        self.assert_refused(mesh, "damaged", "'mesh.h5'")

    def test_xdmf_with_several_grids(self):
        def item(rows):
            return f'<DataItem Dimensions="{len(rows)} {len(rows[0])}">{lines(rows)}</DataItem>'

        text = (
            '<Xdmf xmlns:xi="http://www.w3.org/2001/XInclude"><Domain><Grid Name="mesh">'
            f'<Topology TopologyType="Hexahedron">{item([range(8)])}</Topology><Geometry>{item(BOX)}</Geometry></Grid>'
            '<Grid Name="tags"><xi:include xpointer="xpointer(/Xdmf/Domain/Grid/Geometry)"/>'
            f'<Topology TopologyType="Quadrilateral">{item(BOX_SIDES[:2])}</Topology>'
            f'<Attribute Name="tags" Center="Cell">{item([[3], [7]])}</Attribute></Grid></Domain></Xdmf>'
        )
        self.assert_mesh(self.write("a.xdmf", text), 30, {"3": 15, "7": 6})

    def dolfin_mesh(self, domains=""):
        vertices = "".join(f'<vertex index="{k}" x="{x}" y="{y}" z="{z}"/>' for k, x, y, z in numbered(BOX, 0))
        cells = "".join(
            '<tetrahedron index="{}" v0="{}" v1="{}" v2="{}" v3="{}"/>'.format(*row) for row in numbered(TETRAHEDRA, 0)
        )
        return (
            f'<dolfin><mesh celltype="tetrahedron" dim="3"><vertices size="8">{vertices}</vertices>'
            f'<cells size="6">{cells}</cells>{domains}</mesh></dolfin>'
        )

    def test_xml_with_either_numbering_of_facets(self):
        mesh = self.write("a.xml.gz", self.dolfin_mesh())
        met = [facet for cell in TETRAHEDRA.tolist() for facet in list(itertools.combinations(sorted(cell), 3))[::-1]]
        for facets in (sorted(set(met)), list(dict.fromkeys(met))):
            tags = [3 if not BOX[list(f), 0].any() else 7 if BOX[list(f), 2].all() else 0 for f in facets]
            entities = "".join(f'<entity index="{k}" value="{tag}"/>' for k, tag in enumerate(tags))
            text = f'<dolfin><mesh_function type="uint" dim="2" size="{len(tags)}">{entities}</mesh_function></dolfin>'
            self.assert_mesh(mesh, 30, {"3": 15, "7": 6}, tag_files=[self.write("a_facet_region.xml", text)])

    def test_xml_with_domains(self):
        values = "".join(f'<value cell_index="{cell}" local_entity="2" value="5"/>' for cell in (2, 3))
        domains = f'<domains><mesh_value_collection dim="2" size="2">{values}</mesh_value_collection></domains>'
        self.assert_mesh(self.write("a.xml", self.dolfin_mesh(domains)), 30, {"5": 15})
        self.assert_refused(self.cut("a.xml", -30), "damaged")


class OtherFormats(ConvertedMeshTest):
    def test_su2(self):
        self.assert_mesh(self.write("a.su2", su2_strip()), 3, {"inlet": 1, "1": 3})
        self.assert_refused(self.cut("a.su2", -6), "damaged")

    def test_exodus(self):
        with netCDF4.Dataset(self.folder / "a.exo", "w", format="NETCDF3_64BIT_OFFSET") as file:
            sizes = {"num_dim": 3, "num_nodes": 8, "num_elem": 1, "num_el_in_blk1": 1, "num_side_ss1": 2, "one": 1}
            for name, size in sizes.items():
                file.createDimension(name, size)
            for name, kind, dimensions, values in [
                ("eb_prop1", "i4", ["one"], [4]),
                ("ss_prop1", "i4", ["one"], [20]),
                ("ss_names", "S1", ["one", "num_nodes"], numpy.frombuffer(b"open\0abc", "S1")),
                ("elem_ss1", "i4", ["num_side_ss1"], [1, 1]),
                ("side_ss1", "i4", ["num_side_ss1"], [4, 6]),
                ("connect1", "i4", ["num_el_in_blk1", "num_nodes"], range(1, 9)),
                ("coord", "f8", ["num_dim", "num_nodes"], BOX.T),
            ]:
                file.createVariable(name, kind, dimensions)[:] = numpy.array(values)
            file["connect1"].elem_type = "HEX8"
        self.assert_mesh("a.exo", 30, {"open": 21}, regions=["4"])
        self.assert_refused(self.cut("a.exo", -8), "damaged")

    def test_med(self):
        mesh = tagged_box("cell_tags")
        mesh.cell_data["cell_tags"] = [-tags for tags in mesh.cell_data["cell_tags"]]
        mesh.cell_tags = {-9: ["water"], -3: ["inlet", "open"], -7: ["open"]}
        self.assert_mesh(self.save("a.med", mesh), 30, {"inlet": 15, "open": 6}, regions=["water"])
        with h5py.File(self.folder / "a.med", "r+") as file:
            cells = next(iter(file["ENS_MAA/mesh"].values()))["MAI/TE4"]
            del cells["NOD"]
            cells.create_dataset("NOD", (10**13,), "i8", chunks=(1000,))
        self.assert_refused("a.med", "memory")

    def test_unv(self):
        nodes = "".join(f"{10 * k} 1 1 11\n{x}D+00 {y}D+00 {z}D+00\n" for k, x, y, z in numbered(BOX))
        elements = "1 11 2 1 7 2\n0 0 0\n10 20\n5 44 2 1 7 4\n10 40 80 50\n9 115 2 1 7 8\n10 20 30 40 50 60 70 80\n"
        groups = "0 0 0 0 0 0 0 1\nthe inlet\n8 5 0 0\n1 0 0 0 0 0 0 2\nwater\n8 9 0 0 7 10 0 0\n"
        text = "".join(
            f"    -1\n  {n}\n{body}    -1\n" for n, body in ((2411, nodes), (2412, elements), (2467, groups))
        )
        self.assert_mesh(self.write("a.unv", text), 30, {"the inlet": 15}, regions=["water"])
        self.assert_refused(self.cut("a.unv", -20), "damaged")

    def test_netgen(self):
        faces = lines([(1, 1 + k // 2, 1, 0, 3, *face) for k, face in enumerate(numpy.vstack([LEFT, TOP]) + 1)])
        text = (
            f"mesh3d\ndimension\n3\n\n# a comment\nsurfaceelements\n4\n{faces}\nvolumeelements\n6\n"
            f"{lines(TETRAHEDRA + 1, '1 4 {}')}points\n8\n{lines(BOX)}materials\n1\n1 water\n"
            "bcnames\n2\n1\topen end\n2\topen end\nunknown_list\n0\nendmesh\n"
        )
        self.assert_mesh(self.write("a.vol.gz", text), 30, {"open end": 21}, regions=["water"])
        self.assert_refused(self.write("a.vol", text[:-90]), "damaged")

    def test_netgen_in_2d(self):
        start = "mesh3d\ndimension\n2\nsurfaceelements\n1\n2 1 0 0 4 1 2 3 4\n"
        end = f"points\n4\n{lines(BOX[:4])}bcnames\n2\n1 other\n2 inlet\nendmesh\n"
        for edges in ("edgesegmentsgi2\n1\n2 0 4 1 -1 -1 1 0 1 0 1 1\n", "edgesegmentsgi3\n1\n4 1 -1 -1 0 1 1\n"):
            self.assert_mesh(self.write("a.vol", start + edges + end), 6, {"inlet": 3})

    def test_abaqus(self):
        self.write("nodes.inp", "*Node\n" + lines(numbered(BOX, 11), separator=", "))
        text = (
            "*Heading\n** a comment\n*Part, name=P\n*Include, input=nodes.inp\n"
            "*Element, type=FC3D8\n7, 11, 12, 13, 14,\n15, 16, 17, 18\n*Elset, elset=Water, generate\n7, 7, 1\n"
            "*End Part\n*Assembly, name=A\n*Instance, name=P-1, part=P\n1, 1, 1\n0, 0, 0, 0, 0, 1, 30\n*End Instance\n"
            "*Elset, elset=_in_S6, internal, instance=P-1\n7,\n*Surface, type=ELEMENT, name=Inlet\n_in_S6, S6\n"
            '*Surface, name="top, open"\nP-1.Water, S2\n*End Assembly\n'
        )
        self.assert_mesh(self.write("a.inp", text), 30, {"Inlet": 15, "top, open": 6}, regions=["Water"])
        self.assert_refused(self.cut("a.inp", -20), "damaged")
        self.assert_refused(self.write("b.inp", "*Heading\n*Include, input=b.inp\n"), "without end")


class AnyFormat(ConvertedMeshTest):
    def test_names_stay_text(self):
        name = '$(touch x) "a"\r$EndPhysicalNames\x1b côté'
        self.assert_mesh(self.write("a.su2", su2_strip(name)), 3, {'$(touch x) "a" $EndPhysicalNames  côté': 1})
        self.assertFalse((self.folder / "x").exists())

    def test_a_missing_package_is_named(self):
        self.write("hidden/meshio.py", "raise ImportError\n")
        with mock.patch.dict(os.environ, PYTHONPATH=str(self.folder / "hidden")):
            self.assert_refused(self.write("a.su2", su2_strip()), "python3-meshio", "pip install meshio")
            self.assert_mesh(self.save("a.vtu", tagged_box("tags")), 30, {"3": 15})

    def test_a_resumed_run_converts_only_a_file_that_has_changed(self):
        case = [self.write("case.prm", CASE), "--output", "run", "--resume"]
        case += sets(f"mesh/file={self.write('a.su2', su2_strip())}")
        self.emapr(*case)
        self.write("hidden/meshio.py", "raise ImportError\n")
        with mock.patch.dict(os.environ, PYTHONPATH=str(self.folder / "hidden")):
            self.emapr(*case)
            self.write("a.su2", su2_strip("entrance"))
            self.assert_one_message(self.emapr(*case, status=2), "python3-meshio")

    def test_a_gzip_bomb_is_refused(self):
        (self.folder / "a.vol.gz").write_bytes(gzip.compress(b"mesh3d\n") + 1000 * gzip.compress(b" " * 10**7))
        self.assert_refused("a.vol.gz", "unpacks to more than")


if __name__ == "__main__":
    unittest.main()
