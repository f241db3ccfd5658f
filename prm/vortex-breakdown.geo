// A cylinder of radius 1 and height 2 around the z axis, for vortex-breakdown.prm.

// The floor is made of rings, each one cell wide. The flow does not vary around the axis, so the cells may be long in
// that direction. These are the circles between the rings, and the edges in a quarter of each.
radii[] = {0.13, 0.28, 0.44, 0.6, 0.74, 0.86, 0.945, 1};
edges[] = {2, 3, 4, 4, 5, 6, 6, 6};

// The layers are thin at the floor, and thinner at the lid.
heights[] = {0.06, 0.17, 0.3, 0.44, 0.6, 0.78, 0.98, 1.2, 1.45, 1.68, 1.82, 1.9, 1.95, 1.98, 2};

Point(1) = {0, 0, 0};
For ring In {1:#radii[]}
  n = 10*ring;
  For i In {1:4}
    Point(n + i) = {radii[ring - 1]*Cos(i*Pi/2), radii[ring - 1]*Sin(i*Pi/2), 0};
  EndFor
  For i In {1:4}
    Circle(n + i) = {n + i, 1, n + 1 + i % 4};
  EndFor
  Transfinite Curve{n + 1:n + 4} = edges[ring - 1] + 1;
  Curve Loop(ring) = {n + 1:n + 4};
  If (ring == 1)
    Plane Surface(1) = {1};
  Else
    Plane Surface(ring) = {ring, ring - 1};
  EndIf
EndFor
Point{1} In Surface{1};
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMin = 1;

For i In {0:#heights[] - 1}
  counts[i] = 1;
  shares[i] = heights[i]/2;
EndFor
floor[] = Surface{:};
Extrude {0, 0, 2} { Surface{floor[]}; Layers{counts[], shares[]}; }

e = 1e-6;
lid[] = Surface In BoundingBox{-2, -2, 2 - e, 2, 2, 2 + e};
side[] = Abs(CombinedBoundary{ Volume{:}; });
side[] -= {floor[], lid[]};

Physical Surface("floor") = {floor[]};
Physical Surface("side") = {side[]};
Physical Surface("lid") = {lid[]};
Physical Volume("fluid") = {Volume{:}};
