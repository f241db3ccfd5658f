// Half of the space around a sphere of diameter 1, for sphere-onset.prm. The stream is along its axis, x.

upstream = 15;
downstream = 25;
side = 15;

// The sizes of the cells: at the sphere, and their growth with the distance from it, which is slower in the wake.
at_sphere = 0.1;
growth = 0.55;
wake_growth = 0.14;
// The flow and its mode vary slowly around the axis, so the half turn has only a few cells.
layers = 6;

Point(1) = {0, 0, 0};
Point(2) = {-0.5, 0, 0};
Point(3) = {0, 0.5, 0};
Point(4) = {0.5, 0, 0};
Point(5) = {downstream, 0, 0};
Point(6) = {downstream, side, 0};
Point(7) = {-upstream, side, 0};
Point(8) = {-upstream, 0, 0};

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

// Each result lists the turned face, the volume, and a side for each curve that is not on the axis.
face = 1;
fluid[] = {};
sphere[] = {};
outlet[] = {};
stream[] = {};
For i In {1:layers}
  parts[] = Extrude {{1, 0, 0}, {0, 0, 0}, Pi/layers} { Surface{face}; Layers{1}; Recombine; };
  face = parts[0];
  fluid[] += parts[1];
  sphere[] += parts[{2, 3}];
  outlet[] += parts[4];
  stream[] += parts[{5, 6}];
EndFor

Physical Surface("sphere") = {sphere[]};
Physical Surface("outlet") = {outlet[]};
Physical Surface("stream") = {stream[]};
Physical Surface("symmetry") = {1, face};
Physical Volume("fluid") = {fluid[]};
