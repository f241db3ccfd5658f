// The unit square, for kelvin-helmholtz.prm. Its cells are lowest in the shear layer at y = 0.5.

columns = 32;
rows_in_half = 11;
growth = 1.17;

Point(1) = {0, 0.5, 0};
Point(2) = {1, 0.5, 0};
Point(3) = {0, 0, 0};
Point(4) = {1, 0, 0};
Point(5) = {0, 1, 0};
Point(6) = {1, 1, 0};
Line(1) = {1, 2};
Line(2) = {3, 4};
Line(3) = {5, 6};
Line(4) = {1, 3};
Line(5) = {2, 4};
Line(6) = {1, 5};
Line(7) = {2, 6};
Curve Loop(1) = {2, -5, -1, 4};
Curve Loop(2) = {1, 7, -3, -6};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

// A regular grid gives the two periodic sides the same nodes, and favours none of the four vortices.
Transfinite Curve{1:3} = columns + 1;
Transfinite Curve{4:7} = rows_in_half + 1 Using Progression growth;
Transfinite Surface{1} = {3, 4, 2, 1} Right;
Transfinite Surface{2} = {1, 2, 6, 5} Right;

Physical Curve("left") = {4, 6};
Physical Curve("right") = {5, 7};
Physical Curve("walls") = {2, 3};
Physical Surface("fluid") = {1, 2};
