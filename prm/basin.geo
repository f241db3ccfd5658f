// A basin with a sloping floor and a seamount, for basin.prm. Its surface is y = 0.

length = 4;
size = 0.08;
floor_points = 41;

For i In {1:floor_points}
  x = length*(i - 1)/(floor_points - 1);
  Point(i) = {x, -1 + 0.5*Exp(-((x - 1.4)/0.4)^2) + 0.3*(1 + Tanh((x - 3.2)/0.4)), 0, size};
EndFor
Point(101) = {length, 0, 0, size};
Point(102) = {0, 0, 0, size};

Spline(1) = {1:floor_points};
Line(2) = {floor_points, 101};
Line(3) = {101, 102};
Line(4) = {102, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Physical Curve("floor") = {1, 2, 4};
Physical Curve("surface") = {3};
Physical Surface("fluid") = {1};
