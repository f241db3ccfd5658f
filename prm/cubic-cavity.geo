// Half of the unit cube, up to its plane of symmetry z = 0.5, for cubic-cavity.prm.

// The sizes of the cells in x and y. The velocity jumps at the edges of the lid.
at_lid_ends = 0.015;
at_walls = 0.09;
in_core = 0.2;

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

Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.6*Sqrt((0.5 - Abs(x - 0.5))^2 + (1 - y)^2)", at_lid_ends);
Field[2] = MathEval;
Field[2].F = Sprintf("%g + 0.4*(0.5 - Max(Abs(x - 0.5), Abs(y - 0.5)))", at_walls);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeMax = in_core;
Mesh.MeshSizeExtendFromBoundary = 0;

// The flow changes slowly in z, except at the end wall. The result lists the far face, the volume and the four sides.
parts[] = Extrude {0, 0, 0.5} { Surface{1}; Layers{{1, 1, 1, 1}, {0.08, 0.28, 0.62, 1}}; };

Physical Surface("lid") = {parts[4]};
Physical Surface("walls") = {1, parts[2], parts[3], parts[5]};
Physical Surface("symmetry") = {parts[0]};
Physical Volume("fluid") = {parts[1]};
