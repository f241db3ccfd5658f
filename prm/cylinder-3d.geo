// Half of the square duct of Schäfer and Turek, up to its plane of symmetry z = 0.205, for cylinder-3d.prm.

// The sizes of the cells in x and y.
at_cylinder = 0.01;
growth = 0.45;
largest = 0.2;

Point(1) = {0, 0, 0};
Point(2) = {2.5, 0, 0};
Point(3) = {2.5, 0.41, 0};
Point(4) = {0, 0.41, 0};

// The centre of the cylinder, and four points on it.
Point(5) = {0.5, 0.2, 0};
Point(6) = {0.55, 0.2, 0};
Point(7) = {0.5, 0.25, 0};
Point(8) = {0.45, 0.2, 0};
Point(9) = {0.5, 0.15, 0};

For i In {1:4}
  Line(i) = {i, i % 4 + 1};
  Circle(4 + i) = {5 + i, 5, 6 + i % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

// Cells grow with their distance from the cylinder, up to a size that itself grows along the duct.
Field[1] = MathEval;
Field[1].F = Sprintf("Min(%g + %g*(Sqrt((x - 0.5)^2 + (y - 0.2)^2) - 0.05), 0.07 + 0.1*Abs(x - 0.5))",
                     at_cylinder, growth);
Background Field = 1;
Mesh.MeshSizeMax = largest;
Mesh.MeshSizeExtendFromBoundary = 0;

// The layers are thin at the side wall, and at the plane of symmetry, where the pressure is probed.
// The result lists the far face, the volume and the eight sides.
parts[] = Extrude {0, 0, 0.205} { Surface{1}; Layers{{1, 1, 1, 1, 1}, {0.1, 0.32, 0.62, 0.88, 1}}; };

Physical Surface("inlet") = {parts[5]};
Physical Surface("outlet") = {parts[3]};
Physical Surface("walls") = {1, parts[2], parts[4]};
Physical Surface("cylinder") = {parts[{6:9}]};
Physical Surface("symmetry") = {parts[0]};
Physical Volume("fluid") = {parts[1]};
