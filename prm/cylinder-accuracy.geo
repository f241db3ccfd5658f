// The channel of Schäfer and Turek, for cylinder-accuracy.prm. Its cells are as large as the cylinder.
Point(1) = {0, 0, 0, 0.2};
Point(2) = {2.2, 0, 0, 0.2};
Point(3) = {2.2, 0.41, 0, 0.2};
Point(4) = {0, 0.41, 0, 0.2};

// The centre of the cylinder, and four points on it.
Point(5) = {0.2, 0.2, 0};
Point(6) = {0.25, 0.2, 0, 0.1};
Point(7) = {0.2, 0.25, 0, 0.1};
Point(8) = {0.15, 0.2, 0, 0.1};
Point(9) = {0.2, 0.15, 0, 0.1};

For i In {1:4}
  Line(i) = {i, i % 4 + 1};
  Circle(4 + i) = {5 + i, 5, 6 + i % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("fluid") = {1};
