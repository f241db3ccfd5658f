// The channel behind a step, for backward-step.prm. The step is the lower half of its left end.

length = 30;

// The sizes of the cells. The flow is nearly parallel beyond the second eddy.
at_edge = 0.02;
at_eddies = 0.16;
at_outlet = 0.5;

Point(1) = {0, -0.5, 0, at_eddies};
Point(2) = {12, -0.5, 0, at_eddies};
Point(3) = {length, -0.5, 0, at_outlet};
Point(4) = {length, 0.5, 0, at_outlet};
Point(5) = {12, 0.5, 0, at_eddies};
Point(6) = {0, 0.5, 0, at_eddies/2};
Point(7) = {0, 0, 0, at_edge};
For i In {1:7}
  Line(i) = {i, i % 7 + 1};
EndFor
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};

Physical Curve("inlet") = {6};
Physical Curve("outlet") = {3};
Physical Curve("walls") = {1, 2, 4, 5, 7};
Physical Surface("fluid") = {1};
