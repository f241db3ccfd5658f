// The non-uniform mesh of lattice-k2.prm. After a change, make the mesh again:
//
//   gmsh -2 benchmarks/cases/paper/lattice.geo

h = 0.03;

Point(1) = {0, 0, 0, h};
Point(2) = {1, 0, 0, h};
Point(3) = {1, 1, 0, h};
Point(4) = {0, 1, 0, h};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

// Delaunay. Gmsh's default would fill most of the square with equilateral triangles.
Mesh.Algorithm = 5;

Physical Curve("sides") = {1:4};
Physical Surface("fluid") = {1};
