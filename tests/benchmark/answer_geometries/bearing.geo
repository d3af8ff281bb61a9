// A journal of radius 1 in a bearing of radius 2, whose centre is 0.7 away.
SetFactory("OpenCASCADE");
Circle(1) = {0, 0, 0, 1};
Circle(2) = {0.7, 0, 0, 2};
Curve Loop(1) = {1}; Curve Loop(2) = {2};
Plane Surface(1) = {2, 1};
Physical Curve("inner") = {1};
Physical Curve("outer") = {2};
Physical Surface("fluid") = {1};
Mesh.MeshSizeMax = 0.3;
