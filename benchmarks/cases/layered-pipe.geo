// A pipe of diameter 1 and length 3: a disc with four thin rings along its rim, drawn out along z.
DefineConstant[h = 0.15];
radii[] = {0.5, 0.478, 0.449, 0.412, 0.364};

Point(1) = {0, 0, 0};
For ring In {0:4}
  For side In {0:3}
    Point(10 + 10*ring + side) = {radii[ring]*Cos(side*Pi/2), radii[ring]*Sin(side*Pi/2), 0, h};
  EndFor
  For side In {0:3}
    Circle(10 + 10*ring + side) = {10 + 10*ring + side, 1, 10 + 10*ring + (side + 1)%4};
  EndFor
  Transfinite Curve{10 + 10*ring:13 + 10*ring} = Ceil(Pi/4/h) + 1;
  Curve Loop(ring + 1) = {10 + 10*ring:13 + 10*ring};
EndFor
For ring In {1:4}
  Plane Surface(ring) = {ring, ring + 1};
EndFor
Plane Surface(5) = {5};
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = h;

outlet[] = {};
For part In {1:5}
  drawn[] = Extrude {0, 0, 3} {Surface{part}; Layers{Ceil(3/h)};};
  outlet[] += drawn[0];
  If (part == 1)
    Physical Surface("wall") = {drawn[{2:5}]};
  EndIf
EndFor
Physical Surface("inlet") = {1:5};
Physical Surface("outlet") = {outlet[]};
Physical Volume("fluid") = {Volume{:}};
