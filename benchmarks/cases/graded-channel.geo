// A box between walls at y = ±1, of n × rows × n blocks. The rows crowd towards the walls as tanh(grading · s).
DefineConstant[n = 12, rows = 32, grading = 2];
length = 2;
width = 0.8;

For row In {1:rows}
  counts[row - 1] = 1;
  tops[row - 1] = (Tanh(grading*(2*row/rows - 1))/Tanh(grading) + 1)/2;
EndFor

Point(1) = {0, -1, 0};
edge[] = Extrude {length, 0, 0} {Point{1}; Layers{n};};
floor[] = Extrude {0, 0, width} {Curve{edge[1]}; Layers{n};};
box[] = Extrude {0, 2, 0} {Surface{floor[1]}; Layers{counts[], tops[]};};

Physical Volume("fluid") = {box[1]};
Physical Surface("walls") = {floor[1], box[0]};
Physical Surface("back") = {box[2]};
Physical Surface("right") = {box[3]};
Physical Surface("front") = {box[4]};
Physical Surface("left") = {box[5]};
