// A cylinder of diameter 1 in a wide stream, for wake.prm.

upstream = 40;
downstream = 80;
side = 40;

// The sizes of the cells: at the cylinder, and their growth with the distance from it, which is slower in the wake.
at_cylinder = 0.15;
growth = 0.35;
wake_growth = 0.06;

Point(1) = {-upstream, -side, 0};
Point(2) = {downstream, -side, 0};
Point(3) = {downstream, side, 0};
Point(4) = {-upstream, side, 0};
Point(5) = {0, 0, 0};
Point(6) = {0.5, 0, 0};
Point(7) = {0, 0.5, 0};
Point(8) = {-0.5, 0, 0};
Point(9) = {0, -0.5, 0};

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Circle(5) = {6, 5, 7};
Circle(6) = {7, 5, 8};
Circle(7) = {8, 5, 9};
Circle(8) = {9, 5, 6};
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

Field[1] = MathEval;
Field[1].F = Sprintf("%g + Min(%g*(Sqrt(x^2 + y^2) - 0.5), 0.3 + %g*Abs(x) + %g*(Max(Abs(y) - 1.5, 0) + Max(-x, 0)))",
                     at_cylinder, growth, wake_growth, growth);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("sides") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("fluid") = {1};
