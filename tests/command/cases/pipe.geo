// A pipe of radius 1 along x.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0.5, 0, 0, 1};
Mesh.MeshSizeMax = 0.4;
Physical Surface("wall") = {1};
Physical Surface("outlet") = {2};
Physical Surface("inlet") = {3};
Physical Volume("fluid") = {1};
