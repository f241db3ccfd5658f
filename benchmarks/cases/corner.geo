// A channel that doubles its height at a step, for corner.prm. The flow is singular at the step's edge.
size = 0.5;

Point(1) = {0, 0.5, 0, size};
Point(2) = {1, 0.5, 0, size};
Point(3) = {1, 0, 0, size};
Point(4) = {3, 0, 0, size};
Point(5) = {3, 1, 0, size};
Point(6) = {0, 1, 0, size};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("inlet") = {6};
Physical Curve("outlet") = {4};
Physical Curve("walls") = {1, 2, 3, 5};
Physical Surface("fluid") = {1};
