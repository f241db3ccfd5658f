// A pipe that ends in the side of another.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, -3, 0, 0, 3, 0.4};
Cylinder(2) = {-2, 0, 0, 4, 0, 0, 0.5};
BooleanUnion{Volume{1}; Delete;}{Volume{2}; Delete;}
Mesh.MeshSizeMax = 0.25;
Physical Surface("inlet") = Surface In BoundingBox{-1, -1, -3.1, 1, 1, -2.9};
Physical Surface("left") = Surface In BoundingBox{-2.1, -1, -1, -1.9, 1, 1};
Physical Surface("right") = Surface In BoundingBox{1.9, -1, -1, 2.1, 1, 1};
