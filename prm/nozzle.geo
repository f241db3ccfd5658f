// A wedge of the FDA's nozzle, in metres, for nozzle.prm. The axis is x, and the sudden expansion is at x = 0.

angle = Pi/12;
pipe = 0.006;
throat = 0.002;

// The inlet, the two ends of the cone, the expansion and the outlet.
x[] = {-0.1, -0.062685, -0.04, 0, 0.24};
radius[] = {pipe, pipe, throat, throat, throat};

// Four blocks lie along the axis.
For i In {0:4}
  Point(1 + i) = {x[i], 0, 0};
  Point(11 + i) = {x[i], radius[i], 0};
  Line(21 + i) = {1 + i, 11 + i};
EndFor
For i In {1:4}
  Line(i) = {i, i + 1};
  Line(10 + i) = {10 + i, 11 + i};
  Curve Loop(i) = {i, 21 + i, -(10 + i), -(20 + i)};
  Plane Surface(i) = {i};
EndFor

// The fifth surrounds the jet.
Point(16) = {0, pipe, 0};
Point(17) = {x[4], pipe, 0};
Line(15) = {16, 17};
Line(26) = {14, 16};
Line(27) = {15, 17};
Curve Loop(5) = {14, 27, -15, -26};
Plane Surface(5) = {5};

// The cells are smallest at the wall's corners, and along the edge of the jet.
Transfinite Curve{1, 11} = 6 Using Progression 0.7;
Transfinite Curve{2, 12} = 11 Using Progression 0.8;
Transfinite Curve{3, 13} = 15 Using Bump 0.08;
Transfinite Curve{4, 14, 15} = 21 Using Progression 1.23;
Transfinite Curve{21:25} = 5 Using Progression 0.7;
Transfinite Curve{26, 27} = 5 Using Progression 1.7;
Transfinite Surface{1:5};

// Each result starts with the turned face and the volume.
planes[] = {1:5};
For i In {1:5}
  parts[] = Extrude {{1, 0, 0}, {0, 0, 0}, angle} { Surface{i}; Layers{1}; };
  planes[] += parts[0];
EndFor

e = 1e-6;
inlet[] = Surface In BoundingBox{x[0] - e, -1, -1, x[0] + e, 1, 1};
outlet[] = Surface In BoundingBox{x[4] - e, -1, -1, x[4] + e, 1, 1};
wall[] = Abs(CombinedBoundary{ Volume{:}; });
wall[] -= {inlet[], outlet[], planes[]};

Physical Surface("inlet") = {inlet[]};
Physical Surface("outlet") = {outlet[]};
Physical Surface("wall") = {wall[]};
Physical Surface("symmetry") = {planes[]};
Physical Volume("fluid") = {Volume{:}};
