// A round core, off the centre of a round drum.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};
Disk(2) = {-0.1, 0.1, 0, 0.4};
Coherence;
Mesh.MeshSizeMin = 0.35;
Mesh.MeshSizeMax = 0.35;

Physical Surface("core") = {2};
Physical Surface("oil") = {3};
Physical Curve("wall") = Abs(CombinedBoundary{ Surface{:}; });
