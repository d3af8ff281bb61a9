// A 2D channel of width 1 with a narrower side branch.
h = 0.08;
Point(1) = {0, 0, 0, h};
Point(2) = {6, 0, 0, h};
Point(3) = {6, 1, 0, h};
Point(4) = {3.3, 1, 0, h / 4};
Point(5) = {3.3, 3, 0, h};
Point(6) = {2.7, 3, 0, h};
Point(7) = {2.7, 1, 0, h / 4};
Point(8) = {0, 1, 0, h};
For side In {1:8}
  Line(side) = {side, side % 8 + 1};
EndFor
Curve Loop(1) = {1:8};
Plane Surface(1) = {1};

Physical Curve("inlet") = {8};
Physical Curve("outlet_main") = {2};
Physical Curve("outlet_side") = {5};
Physical Curve("wall") = {1, 3, 4, 6, 7};
Physical Surface("fluid") = {1};
