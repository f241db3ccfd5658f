// The unit square, for heated-cavity.prm. Its cells are thinnest at the walls, where the boundary layers are.

cells_along_side = 16;
// The size of a cell at a wall, relative to one in the middle.
thinning = 0.1;

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1, 1, 0};
Point(4) = {0, 1, 0};
For i In {1:4}
  Line(i) = {i, i % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Transfinite Curve{1:4} = cells_along_side + 1 Using Bump thinning;
Transfinite Surface{1} Alternate;

Physical Curve("hot") = {4};
Physical Curve("cold") = {2};
Physical Curve("insulated") = {1, 3};
Physical Surface("fluid") = {1};
