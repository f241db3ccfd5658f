// The same cells, with straight edges.
Include "../../prm/cylinder.geo";
Mesh.SecondOrderLinear = 1;
