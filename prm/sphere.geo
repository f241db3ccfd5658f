// A wedge of the space around a sphere of diameter 1, for sphere.prm. The stream is along its axis, x.

angle = Pi/12;
far = 60;

// The sizes of the cells: at the sphere, and their growth with the distance from it, which is slower in the wake.
at_sphere = 0.06;
growth = 0.4;
wake_growth = 0.1;

Point(1) = {0, 0, 0};
Point(2) = {-0.5, 0, 0};
Point(3) = {0, 0.5, 0};
Point(4) = {0.5, 0, 0};
Point(5) = {far, 0, 0};
Point(6) = {far, far, 0};
Point(7) = {-far, far, 0};
Point(8) = {-far, 0, 0};

Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
For i In {3:6}
  Line(i) = {i + 1, i + 2};
EndFor
Line(7) = {8, 2};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};

Field[1] = MathEval;
Field[1].F = Sprintf("%g + Min(%g*(Sqrt(x^2 + y^2) - 0.5), %g*Abs(x) + %g*(Max(y - 0.7, 0) + Max(-x, 0)))",
                     at_sphere, growth, wake_growth, growth);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

// The result lists the turned face, the volume, and a side for each curve that is not on the axis.
parts[] = Extrude {{1, 0, 0}, {0, 0, 0}, angle} { Surface{1}; Layers{1}; };

Physical Surface("sphere") = {parts[{2, 3}]};
Physical Surface("outlet") = {parts[4]};
Physical Surface("stream") = {parts[{5, 6}]};
Physical Surface("symmetry") = {1, parts[0]};
Physical Volume("fluid") = {parts[1]};
