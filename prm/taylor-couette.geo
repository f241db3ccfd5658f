// The gap between two circles about the origin, for taylor-couette.prm.

inner = 1;
outer = 2;
cells_around = 32;

SetFactory("OpenCASCADE");
Circle(1) = {0, 0, 0, inner};
Circle(2) = {0, 0, 0, outer};
Curve Loop(1) = {2};
Curve Loop(2) = {1};
Plane Surface(1) = {1, 2};
Transfinite Curve{1, 2} = cells_around + 1;

Physical Curve("inner") = {1};
Physical Curve("outer") = {2};
Physical Surface("fluid") = {1};
