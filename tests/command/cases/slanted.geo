// A parallelogram whose opposite sides have the same nodes, numbered in opposite directions.
Point(1) = {0, 0, 0, 0.4};
Point(2) = {2, 0, 0, 0.4};
Point(3) = {2.5, 1, 0, 0.4};
Point(4) = {0.5, 1, 0, 0.4};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Transfinite Curve{1, -3} = 6;
Transfinite Curve{2, -4} = 4;
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Physical Curve("bottom") = {1};
Physical Curve("right") = {2};
Physical Curve("top") = {3};
Physical Curve("left") = {4};
Physical Surface("fluid") = {1};
