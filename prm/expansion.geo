// A channel of height 2 that suddenly widens to 6, for expansion.prm. The upper half of the mesh mirrors the lower,
// since any difference between them would push the jet to one side.

inlet_length = 6;
length = 100;

// The sizes of the cells: at the two corners, and their growth with the distance from those.
at_corner = 0.03;
growth = 0.35;

Point(1) = {-inlet_length, 0, 0};
Point(2) = {length, 0, 0};
Point(3) = {length, 3, 0};
Point(4) = {0, 3, 0};
Point(5) = {0, 1, 0};
Point(6) = {-inlet_length, 1, 0};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

For i In {3:6}
  corner[] = Point{i};
  Point(i + 10) = {corner[0], -corner[1], 0};
EndFor
Line(12) = {2, 13};
Line(13) = {13, 14};
Line(14) = {14, 15};
Line(15) = {15, 16};
Line(16) = {16, 1};
Curve Loop(2) = {1, 12:16};
Plane Surface(2) = {2};
Periodic Surface{2} = {1} Affine{1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

Field[1] = MathEval;
Field[1].F = Sprintf("Min(%g + %g*Sqrt(x^2 + (Abs(y) - 1)^2), 0.7 + 0.012*Abs(x))", at_corner, growth);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Curve("inlet") = {6, 16};
Physical Curve("outlet") = {2, 12};
Physical Curve("walls") = {3:5, 13:15};
Physical Surface("fluid") = {1, 2};
