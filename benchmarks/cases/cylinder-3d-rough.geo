// Half of the duct of 3D-1Z, with cells as large as the cylinder. It takes the place of prm/cylinder-3d.geo.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 2.5, 0.41, 0.205};
Cylinder(2) = {0.5, 0.2, 0, 0, 0, 0.205, 0.05};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Mesh.MeshSizeMax = 0.2;

e = 1e-4;
inlet[] = Surface In BoundingBox{-e, -e, -e, e, 1, 1};
outlet[] = Surface In BoundingBox{2.5 - e, -e, -e, 3, 1, 1};
cylinder[] = Surface In BoundingBox{0.4, 0.1, -e, 0.6, 0.3, 1};
symmetry[] = Surface In BoundingBox{-e, -e, 0.205 - e, 3, 1, 1};
walls[] = Surface{:};
walls[] -= {inlet[], outlet[], cylinder[], symmetry[]};

Physical Surface("inlet") = {inlet[]};
Physical Surface("outlet") = {outlet[]};
Physical Surface("walls") = {walls[]};
Physical Surface("cylinder") = {cylinder[]};
Physical Surface("symmetry") = {symmetry[]};
Physical Volume("fluid") = {3};
