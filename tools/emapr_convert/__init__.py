"""Turns the meshes of other programs into Gmsh files. doc/mesh-formats.md lists the formats."""
