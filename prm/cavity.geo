// A cavity with a round obstacle, for cavity.prm. After a change, make the mesh again:
//
//   gmsh -2 prm/cavity.geo

width = 1.5;
height = 1;
radius = 0.15;
centre_x = 0.55;
centre_y = 0.55;

// The sizes of the cells.
coarse = 0.05;
fine = 0.025;

Point(1) = {0, 0, 0, coarse};
Point(2) = {width, 0, 0, coarse};
Point(3) = {width, height, 0, fine};
Point(4) = {0, height, 0, fine};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};

Point(5) = {centre_x, centre_y, 0, fine};
Point(6) = {centre_x + radius, centre_y, 0, fine};
Point(7) = {centre_x - radius, centre_y, 0, fine};
Circle(5) = {6, 5, 7};
Circle(6) = {7, 5, 6};

Curve Loop(1) = {1:4};
Curve Loop(2) = {5, 6};
Plane Surface(1) = {1, 2};

// The case file sets its boundary conditions by these names.
Physical Curve("lid") = {3};
Physical Curve("walls") = {1, 2, 4};
Physical Curve("obstacle") = {5, 6};

// Once there are physical groups, Gmsh saves only the cells that are in one.
Physical Surface("fluid") = {1};
