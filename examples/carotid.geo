// An idealized carotid bifurcation, in metres. carotid.ini sends blood through it.
SetFactory("OpenCASCADE");
mm = 1e-3;

// Lofts the volume `vessel` through circles in planes of constant x, given by x(), y() and radius()
// in mm. The angle `seam` turns the seam of its surface to the side away from the other vessel.
Macro Vessel
  sections() = {};
  For k In {0:#x() - 1}
    circle = newc;
    Circle(circle) = {x(k) * mm, y(k) * mm, 0, radius(k) * mm};
    Rotate {{0, 0, 1}, {x(k) * mm, y(k) * mm, 0}, seam} {Curve{circle};}
    Rotate {{0, 1, 0}, {x(k) * mm, y(k) * mm, 0}, Pi / 2} {Curve{circle};}
    loop = newll;
    Curve Loop(loop) = {circle};
    sections() += loop;
  EndFor
  ThruSections(vessel) = {sections()};
Return

// The common artery, which widens into the bulb and goes on as the internal one.
vessel = 1;
seam = Pi / 2;
x() = {-18, -12, -6, 0, 6, 12, 18, 24, 30, 36, 42};
y() = {0, 0, 0, 0.4, 2, 4.4, 6.4, 7.6, 8.1, 8.2, 8.2};
radius() = {3.15, 3.15, 3.2, 3.5, 3.8, 3.6, 2.9, 2.4, 2.25, 2.2, 2.2};
Call Vessel;

// The external artery, which starts inside the common one.
vessel = 2;
seam = -Pi / 2;
x() = {-4, 1, 6, 12, 18, 24, 30, 36, 42};
y() = {0, -0.9, -2.4, -4.4, -5.9, -6.7, -7, -7, -7};
radius() = {2.3, 2.5, 2.4, 2.1, 1.9, 1.8, 1.8, 1.8, 1.8};
Call Vessel;

blood() = BooleanUnion{Volume{1}; Delete;}{Volume{2}; Delete;};
inlet() = Surface In BoundingBox{-19 * mm, -1, -1, -17 * mm, 1, 1};
internal() = Surface In BoundingBox{41 * mm, 0, -1, 43 * mm, 1, 1};
external() = Surface In BoundingBox{41 * mm, -1, -1, 43 * mm, 0, 1};
wall() = Abs(Boundary{Volume{blood()};});
wall() -= {inlet(), internal(), external()};

Physical Surface("inlet") = {inlet()};
Physical Surface("internal") = {internal()};
Physical Surface("external") = {external()};
Physical Surface("wall") = {wall()};
Physical Volume("blood") = {blood()};

Mesh.MeshSizeMax = 0.8 * mm;
