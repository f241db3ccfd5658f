// Half of the square duct of Schäfer and Turek, up to its plane of symmetry z = 0.205, for cylinder-3d-pulse.prm.
// The lift is a small difference between the cylinder's two sides, so the triangles around it mirror each other.

// The sizes of the cells in x and y.
at_cylinder = 0.014;
growth = 0.4;
wake_growth = 0.07;

Point(1) = {0, 0, 0};
Point(2) = {2.5, 0, 0};
Point(3) = {2.5, 0.41, 0};
Point(4) = {0, 0.41, 0};
For i In {1:4}
  Line(i) = {i, i % 4 + 1};
EndFor

// The centre of the cylinder, and the line y = 0.2 before and behind it.
Point(5) = {0.5, 0.2, 0};
Point(6) = {0.35, 0.2, 0};
Point(7) = {0.45, 0.2, 0};
Point(8) = {0.55, 0.2, 0};
Point(9) = {1, 0.2, 0};
Line(5) = {6, 7};
Line(6) = {8, 9};

// A block above that line, and one below it.
For i In {1:2}
  n = 10*i;
  sign = 3 - 2*i;
  Point(n) = {0.5, 0.2 + sign*0.05, 0};
  Point(n + 1) = {1, 0.2 + sign*0.15, 0};
  Point(n + 2) = {0.35, 0.2 + sign*0.15, 0};
  Circle(n) = {7, 5, n};
  Circle(n + 1) = {n, 5, 8};
  Line(n + 2) = {9, n + 1};
  Line(n + 3) = {n + 1, n + 2};
  Line(n + 4) = {n + 2, 6};
  Curve Loop(i) = {5, n, n + 1, 6, n + 2:n + 4};
  Plane Surface(i) = {i};
EndFor
Periodic Surface{2} = {1} Affine{1, 0, 0, 0, 0, -1, 0, 0.4, 0, 0, 1, 0, 0, 0, 0, 1};

Curve Loop(3) = {1:4};
Curve Loop(4) = {12:14, -24:-22};
Plane Surface(3) = {3, 4};

// Cells grow with their distance from the cylinder, slowly in its wake, up to a size that itself grows along the duct.
Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g*(Sqrt((x - 0.5)^2 + (y - 0.2)^2) - 0.05)", at_cylinder, growth);
Field[2] = MathEval;
Field[2].F = Sprintf("0.02 + %g*Abs(x - 0.5) + %g*(Max(Abs(y - 0.2) - 0.07, 0) + Max(0.5 - x, 0))",
                     wake_growth, growth);
Field[3] = MathEval;
Field[3].F = "0.06 + 0.1*Abs(x - 0.5)";
Field[4] = Min;
Field[4].FieldsList = {1:3};
Background Field = 4;
Mesh.MeshSizeExtendFromBoundary = 0;

// The layers are thin at the side wall.
Extrude {0, 0, 0.205} { Surface{1:3}; Layers{{1, 1, 1, 1, 1}, {0.08, 0.24, 0.46, 0.72, 1}}; }

e = 1e-6;
inlet[] = Surface In BoundingBox{-e, -1, -1, e, 1, 1};
outlet[] = Surface In BoundingBox{2.5 - e, -1, -1, 2.5 + e, 1, 1};
cylinder[] = Surface In BoundingBox{0.44, 0.14, -1, 0.56, 0.26, 1};
symmetry[] = Surface In BoundingBox{-1, -1, 0.205 - e, 3, 1, 1};
walls[] = Abs(CombinedBoundary{ Volume{:}; });
walls[] -= {inlet[], outlet[], cylinder[], symmetry[]};

Physical Surface("inlet") = {inlet[]};
Physical Surface("outlet") = {outlet[]};
Physical Surface("walls") = {walls[]};
Physical Surface("cylinder") = {cylinder[]};
Physical Surface("symmetry") = {symmetry[]};
Physical Volume("fluid") = {Volume{:}};
