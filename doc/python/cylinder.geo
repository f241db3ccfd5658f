// A cylinder of diameter 1 in a stream, with cells as large as order 3 allows.
SetFactory("OpenCASCADE");
Rectangle(1) = {-8, -8, 0, 24, 16};
Disk(2) = {0, 0, 0, 0.5};
BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }

Field[1] = MathEval;
Field[1].F = "0.2 + Min(0.6*(Sqrt(x^2 + y^2) - 0.5), 0.3 + 0.08*Abs(x) + 0.6*(Max(Abs(y) - 1.2, 0) + Max(-x, 0)))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Curve("inlet") = Curve In BoundingBox{-9, -9, -1, -7, 9, 1};
Physical Curve("outlet") = Curve In BoundingBox{15, -9, -1, 17, 9, 1};
Physical Curve("sides") = {Curve In BoundingBox{-9, -9, -1, 17, -7, 1}, Curve In BoundingBox{-9, 7, -1, 17, 9, 1}};
Physical Curve("cylinder") = Curve In BoundingBox{-1, -1, -1, 1, 1, 1};
Physical Surface("fluid") = {1};
