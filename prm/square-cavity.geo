// The unit square, for square-cavity.prm.

// The sizes of the cells. The velocity jumps at the two ends of the lid, so the smallest cells are there.
at_lid_ends = 0.001;
at_walls = 0.04;
in_core = 0.1;

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1, 1, 0};
Point(4) = {0, 1, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

// Cells grow with their distance from the lid's ends, and from the walls.
Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.4*Sqrt((0.5 - Abs(x - 0.5))^2 + (1 - y)^2)", at_lid_ends);
Field[2] = MathEval;
Field[2].F = Sprintf("%g + 0.3*(0.5 - Max(Abs(x - 0.5), Abs(y - 0.5)))", at_walls);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeMax = in_core;
Mesh.MeshSizeExtendFromBoundary = 0;

// The case file sets its boundary conditions by these names.
Physical Curve("lid") = {3};
Physical Curve("walls") = {1, 2, 4};
Physical Surface("fluid") = {1};
