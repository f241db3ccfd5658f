// A pipe with four twisted blades, in millimetres, for mixer.prm. The axis is x.

SetFactory("OpenCASCADE");

radius = 1;
blades = 4;
length = 3;
thickness = 0.2;
gap = 0.5;
lead = 2;
pitch = length + gap;
end = blades*pitch + lead;

Cylinder(1) = {-lead, 0, 0, lead + end, 0, 0, radius};

// A blade is lofted through nine rectangles, and twists by half a turn. The next one starts across it, and twists the
// other way. Each is wider than the pipe.
For b In {1:blades}
  rings[] = {};
  For i In {0:8}
    angle = b*Pi/2 + (-1)^b*i*Pi/8;
    p = newp;
    For k In {0:3}
      u = (k == 0 || k == 3 ? 1.2 : -1.2)*radius;
      v = (k < 2 ? 0.5 : -0.5)*thickness;
      Point(p + k) = {(b - 1)*pitch + gap/2 + i*length/8, u*Sin(angle) + v*Cos(angle), u*Cos(angle) - v*Sin(angle)};
    EndFor
    c = newc;
    For k In {0:3}
      Line(c + k) = {p + k, p + (k + 1)%4};
    EndFor
    ring = newll;
    Curve Loop(ring) = {c:c + 3};
    rings[] += ring;
  EndFor
  ThruSections(1 + b) = {rings[]};
EndFor
BooleanDifference{ Volume{1}; Delete; }{ Volume{2:1 + blades}; Delete; }

// A disc behind each blade becomes faces of the mesh, on which emapr measures.
discs[] = {};
For b In {1:blades}
  disc = news;
  Disk(disc) = {b*pitch, 0, 0, radius};
  Rotate {{0, 1, 0}, {b*pitch, 0, 0}, Pi/2} { Surface{disc}; }
  discs[] += disc;
EndFor
BooleanFragments{ Volume{:}; Delete; }{ Surface{discs[]}; Delete; }

e = 0.05;
w = 2*radius;
inlet[] = Surface In BoundingBox{-lead - e, -w, -w, -lead + e, w, w};
outlet[] = Surface In BoundingBox{end - e, -w, -w, end + e, w, w};
walls[] = Abs(CombinedBoundary{ Volume{:}; });
walls[] -= {inlet[], outlet[]};

Physical Surface("inlet") = {inlet[]};
Physical Surface("outlet") = {outlet[]};
Physical Surface("walls") = {walls[]};
For b In {1:blades}
  Physical Surface(Sprintf("section%g", b)) = Surface In BoundingBox{b*pitch - e, -w, -w, b*pitch + e, w, w};
EndFor
Physical Volume("fluid") = {Volume{:}};

Mesh.MeshSizeMax = 0.225;
