// Half of the square duct of Schäfer and Turek, up to its plane of symmetry, in the blocks that the peers have too.
// Rings reach from the cylinder to a box that touches the walls. One block lies ahead of the box, and one behind.

// The cells along a side of the box, across the rings, ahead, behind, and in z. A ratio is that of the last cell to the
// first. A script that includes this one may set them first. An odd side is rounded up at the front and the back.
DefineConstant[side = 4, rings = 4, ahead = 1, behind = 4, layers = 3, ring_ratio = 5, layer_ratio = 3, wake_ratio = 6];

// The lift is small, so the halves below and above the axis y = 0.2 are cut alike, and their errors cancel. Gmsh cuts
// prisms by the order of their vertices, so the halves' entities have neighbouring numbers, 10 i + half.
d = 0.05/Sqrt(2);
Point(1) = {0.5, 0.2, 0};
x[] = {0, 0.3, 0.45, 0.55, 0.7, 2.5};
For i In {0:5}
  Point(10 + 10*i) = {x[i], 0.2, 0};
EndFor
Line(10) = {20, 10}; Line(20) = {30, 20}; Line(30) = {40, 50}; Line(40) = {50, 60};

For half In {1:2}
  wall = 0.41*(half - 1);
  y[] = {wall, wall, 0.2 + (2*half - 3)*d, 0.2 + (2*half - 3)*d, wall, wall};
  x[] = {0, 0.3, 0.5 - d, 0.5 + d, 0.7, 2.5};
  For i In {0:5}
    Point(10 + 10*i + half) = {x[i], y[i], 0};
    // From the axis to that point.
    If (i == 2 || i == 3)
      Circle(110 + 10*i + half) = {10 + 10*i, 1, 10 + 10*i + half};
    Else
      Line(110 + 10*i + half) = {10 + 10*i, 10 + 10*i + half};
    EndIf
  EndFor
  Line(10 + half) = {20 + half, 10 + half}; Line(20 + half) = {30 + half, 20 + half};
  Line(30 + half) = {40 + half, 50 + half}; Line(40 + half) = {50 + half, 60 + half};
  Circle(170 + half) = {30 + half, 1, 40 + half}; Line(180 + half) = {20 + half, 50 + half};

  Curve Loop(10 + half) = {10, 110 + half, -10 - half, -120 - half};
  Curve Loop(20 + half) = {20, 120 + half, -20 - half, -130 - half};
  Curve Loop(30 + half) = {30, 150 + half, -30 - half, -140 - half};
  Curve Loop(40 + half) = {40, 160 + half, -40 - half, -150 - half};
  Curve Loop(50 + half) = {20 + half, 180 + half, -30 - half, -170 - half};
  For i In {10 + half:50 + half:10}
    Plane Surface(i) = {i};
    Transfinite Surface{i} Alternate;
  EndFor
EndFor

Transfinite Curve{111:161:10, 112:162:10} = Ceil(side/2) + 1;
Transfinite Curve{171, 172, 181, 182} = side + 1;
Transfinite Curve{10:12} = ahead + 1 Using Progression 2^(1/Max(ahead - 1, 1));
Transfinite Curve{20:22, 30:32} = rings + 1 Using Progression ring_ratio^(1/Max(rings - 1, 1));
Transfinite Curve{40:42} = behind + 1 Using Progression wake_ratio^(1/Max(behind - 1, 1));

// The layers grow from the side wall.
height = 0;
For i In {0:layers - 1}
  height += layer_ratio^(i/Max(layers - 1, 1));
  ones[i] = 1;
  tops[i] = height;
EndFor
For i In {0:layers - 1}
  tops[i] /= height;
EndFor
Extrude {0, 0, 0.205} { Surface{11:51:10, 12:52:10}; Layers{ones[], tops[]}; }

e = 1e-4;
Physical Surface("inlet") = Surface In BoundingBox{-1, -1, -1, e, 1, 1};
Physical Surface("outlet") = Surface In BoundingBox{2.5 - e, -1, -1, 3, 1, 1};
Physical Surface("walls") = {11:51:10, 12:52:10, Surface In BoundingBox{-1, -1, -1, 3, e, 1},
                             Surface In BoundingBox{-1, 0.41 - e, -1, 3, 1, 1}};
Physical Surface("cylinder") = Surface In BoundingBox{0.4, 0.1, -1, 0.6, 0.3, 1};
Physical Surface("symmetry") = Surface In BoundingBox{-1, -1, 0.205 - e, 3, 1, 1};
Physical Volume("fluid") = Volume{:};
