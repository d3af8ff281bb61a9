"""Posing a problem, checked against plane Poiseuille flow, which P2/P1 holds exactly.

In the 2 by 1 channel a flux Q needs a pressure drop of 24 mu Q.
"""
import itertools

from domains import polygon
from harness import ProgramTest, needs_mpi, rectangle_msh


class Conditions(ProgramTest):
    def channel(self, **layout):
        return "--mesh", self.write("channel.msh", rectangle_msh(**layout))

    def assert_poiseuille(self, report, flux, viscosity=1, inlet="inlet", outlet="outlet"):
        first, last = report["boundaries"][inlet], report["boundaries"][outlet]
        self.assert_close([first["flux"], last["flux"]], [-flux, flux])
        self.assert_close(first["mean_pressure"] - last["mean_pressure"], 24 * viscosity * flux)

    def test_defaults_follow_the_names_and_are_marked(self):
        mesh = self.channel(left="Inflow A", right="OUTLET_1", top="lid")
        report = self.solve(*mesh)
        self.assert_poiseuille(report, 1, inlet="Inflow A", outlet="OUTLET_1")
        self.assertEqual(report["boundaries"]["lid"]["condition"], "noslip")
        printed = self.run_program(*mesh, "--no-output", "--bc", "lid=noslip").stdout
        self.assertRegex(printed, r"lid +noslip\n")
        self.assertRegex(printed, r"wall +noslip \(default\)\n")

    def test_a_name_that_says_wall_is_one(self):
        for name in ["inlet_wall", "InletWalls", "outlet-sidewall", "inflowwall2"]:
            report = self.solve(*self.channel(top=name))
            self.assert_poiseuille(report, 1)
            self.assertRegex(" ".join(report["warnings"]), f"'{name}' is taken for a wall")
        self.assertEqual(self.solve(*self.channel(top=name), f"--bc={name}=noslip")["warnings"], [])
        self.assert_poiseuille(self.solve(*self.channel(left="inlet_swallow")), 1,
                               inlet="inlet_swallow")

    def test_a_wall_whose_name_says_something_else_gets_a_warning(self):
        for name, meant in [("side_outlet", "outflow"), ("velocityInlet", "flow:Q"),
                            ("top symmetry", "symmetry"), ("SYM1", "symmetry"),
                            ("wall_slip", "slip"), ("free_surface", "free"),
                            ("periodic_top", "periodic:OTHER"), ("out2", "outflow")]:
            self.assertIn(f"--bc '{name}={meant}'",
                          self.solve(*self.channel(top=name))["warnings"][0])
        for name in ["no-slip", "NoSlipWall", "wall_inlet", "freezer", "symbol", "outer"]:
            self.assertEqual(self.solve(*self.channel(top=name))["warnings"], [])
        self.assertIn("plane flow", self.solve(*self.channel(top="axis"))["warnings"][0])

    def test_a_script_that_partitions_its_mesh_keeps_a_name_with_an_underscore(self):
        script = polygon([(0, 0), (2, 0), (2, 1), (0, 1)], ["wall", "outlet_end", "wall", "inlet"],
                         1)
        report = self.solve(self.mesh(script + "Mesh.NbPartitions = 2;\n"))
        self.assert_poiseuille(report, 1, outlet="outlet_end")

    def test_a_uniform_inlet_that_loses_flux_at_its_rim_points_to_flow(self):
        report = self.solve(*self.channel(rows=5), "--bc=inlet=velocity:1,0")
        self.assert_close(report["boundaries"]["outlet"]["flux"], 14 / 15)
        self.assertIn("inlet=flow:1", report["warnings"][0])

    def test_traction_points_to_stress(self):
        report = self.solve(*self.channel(), "--bc=inlet=traction:3,0")
        self.assertIn("stress:3,0", report["warnings"][0])

    def test_every_kind_drives_the_same_flow(self):
        for conditions in (["inlet=flow:1/2"], ["inlet=velocity:3*y*(1-y),0", "outlet=outflow"],
                           ["inlet=pressure:13", "outlet=pressure:10"], ["inlet=traction:3,0"],
                           ["INLET = Flow : 0.5", "2=flow:-0.5"]):
            with self.subTest(conditions):
                flags = [f"--bc={condition}" for condition in conditions]
                report = self.solve(*self.channel(), "--viscosity", 0.25, *flags)
                self.assert_poiseuille(report, 0.5, viscosity=0.25)

    def test_the_summary_gives_the_drop_and_the_split_from_a_single_inlet(self):
        def printed(*flags):
            return self.run_program(*self.channel(), "--no-output", *flags).stdout
        self.assertIn("From inlet to outlet: pressure drop 24.\n", printed())
        split = printed("--group=drain=y>0.99 && x>1", "--bc=drain=flow:-0.25")
        self.assertRegex(split, r"to outlet: .*, 75.0% of the flow.\n.* to drain: .*, 25.0%")
        self.assertNotIn("to wall", split)

    def test_and_from_several_inlets(self):
        flags = [*self.channel(), "--no-output", "--bc=inlet=flow:3", "--bc=feed=flow:1",
                 "--group=feed=y>0.99 && x>1"]
        self.assertRegex(self.run_program(*flags).stdout,
                         r"From inlet to outlet: .*, 75.0% of the flow.\n"
                         r"From feed to outlet: .*, 25.0% of the flow.\n")
        flags += ["--group=drain=y<0.01 && x>1", "--bc=drain=flow:-0.4"]
        printed = self.run_program(*flags).stdout
        self.assertRegex(printed, r"to outlet: .*, 75.0% of the inflow, 90.0% of the outflow.\n"
                                  r"From inlet to drain: [^,]*, 10.0% of the outflow.\n"
                                  r"From feed to outlet: [^,]*, 25.0% of the inflow.\n")
        pressure = {name: figures["mean_pressure"]
                    for name, figures in self.solve(*flags)["boundaries"].items()}
        self.assertIn(f"feed to outlet: pressure drop {pressure['feed'] - pressure['outlet']:.7g}",
                      printed)

    def test_a_body_force_drives_it_too(self):
        report = self.solve(*self.channel(), "--bc", "inlet=outflow", "--force", "max(12,x),0",
                            "--probe", "0.7,0.5")
        self.assert_close(report["probes"][0]["velocity"], [1.5, 0])

    def test_untagged_boundary_gets_a_warning_that_says_where(self):
        report = self.solve(*self.channel(top=None))
        self.assert_poiseuille(report, 1)
        self.assertRegex(report["warnings"][0], "8 untagged .*x from 0 to 2, y = 1")
        report = self.solve(*self.channel(top=None), "--bc=untagged=noslip")
        self.assertEqual(report["warnings"], [])

    def test_an_untagged_outlet_is_refused_with_the_mend(self):
        mesh = self.channel(right=None)
        self.refused(*mesh, saying="--bc untagged=outflow")
        self.assert_poiseuille(self.solve(*mesh, "--bc=untagged=outflow"), 1, outlet="untagged")
        self.assert_poiseuille(self.solve(*mesh, "--group", "outlet=x>1.99"), 1)

    def test_an_inlet_or_outlet_name_beats_a_wall_on_shared_facets(self):
        mesh = self.channel(left="wall", right="wall")
        report = self.solve(*mesh, "--group=inlet=x<1e-9", "--group=outlet=x==2")
        self.assert_poiseuille(report, 1)
        self.assertIn("noslip, except where", report["boundaries"]["wall"]["condition"])

    def test_explicit_beats_default_in_any_order(self):
        mesh = self.channel(left=("inlet", "feed"), right=None)
        flags = ["--bc=feed=flow:3", "--group=exit=x>1.99", "--bc=exit=pressure:1"]
        reports = [self.solve(*mesh, *order) for order in itertools.permutations(flags)]
        self.assert_poiseuille(reports[0], 3, outlet="exit")
        self.assertEqual(reports[0]["boundaries"]["inlet"]["condition"], "that of 'feed'")
        for report in reports:
            self.assertEqual(report["boundaries"], reports[0]["boundaries"])

    def test_conflicts_are_refused(self):
        mesh = self.channel(left=("inlet", "feed"))
        self.refused(*mesh, "--bc=inlet=flow:1", "--bc=1=flow:2", saying="already has")
        self.refused(*mesh, "--bc=inlet=flow:1", "--bc=feed=noslip", saying="share facets")
        self.refused(*mesh, "--bc=inlet=flow:1", "--bc=feed=flow:1", saying="share facets")
        self.refused(*mesh, "--group=outlet9=x<1e-9", saying=["'inlet'", "'outlet9'"])
        self.solve(*mesh, "--bc=inlet=pressure:1", "--bc=feed=pressure:1.0")

    def test_interior_facets_take_only_noslip_and_get_a_warning_without(self):
        text = rectangle_msh().replace("$Elements\n88\n", "$Elements\n89\n999 1 2 7 7 11 12\n")
        mesh = "--mesh", self.write("baffle.msh", text)
        self.refused(*mesh, "--bc=7=velocity:1,0", saying="inside the domain")
        report = self.solve(*mesh)
        self.assertNotIn("7", report["boundaries"])
        self.assertIn("--bc '7=noslip'", report["warnings"][0])

    def test_what_a_method_cannot_take_is_refused_with_the_reason(self):
        for flag in ["--bc=wall=slip", "--bc=outlet=free", "--bc=outlet=resistance:1",
                     "--density=1",
                     "--bc=inlet=periodic:outlet", "--viscosity=1+x"]:
            for method, needs in [("--disc=sv", "Taylor-Hood"), ("--solver=btp", "default solver")]:
                self.refused("--mesh=unread.msh", flag, method, saying=[flag.split("=")[0], needs])
        self.refused(*self.channel(top="symmetry"), "--disc=iso", saying="'symmetry'")
        self.refused(*self.channel(top="symmetry"), "--relax=vanka", saying="'symmetry'")
        self.solve(*self.channel(top="symmetry"), "--disc=sv", "--bc=symmetry=noslip")

    def test_a_permeability_takes_nothing_else_that_drives_the_flow(self):
        cell = *self.channel(), "--permeability"
        for flag in ["--force=1,0", "--density=1", "--bc=wall=velocity:1,0", "--viscosity=1+y"]:
            self.refused(*cell, "--bc=inlet=periodic:outlet", flag, saying="permeability")
        self.refused(*cell, "--bc=inlet=periodic:outlet,1", saying="jump")

    def test_a_flag_cannot_replace_half_of_a_periodic_pair(self):
        case = *self.channel(), "--case", self.write("a.ini", "bc = inlet=periodic:outlet")
        self.refused(*case, "--bc=outlet=outflow", saying="without a partner")
        self.assert_poiseuille(self.solve(*case, "--bc=outlet=outflow", "--bc=inlet=flow:1"), 1)
        self.refused(*self.channel(), "--bc=inlet=periodic:outlet,1",
                     "--bc=outlet=periodic:inlet,1",
                     saying="already has")

    def test_cells_that_stay_straight_say_so(self):
        self.assertIn("stay straight", self.run_program(*self.channel(), "--disc=sv").stdout)
        for flags in [("--problem=cylinder", "--dofs=1e4", "--disc=iso"), self.channel()]:
            report = self.solve(*flags, "--cells=curved")
            self.assertEqual(report["cell_shape"], "straight")
            self.assertIn("stay straight", report["warnings"][0])

    def test_mistakes_name_the_flag_and_the_mend(self):
        for flag, words in [("--bc=inlte=noslip", ["did you mean 'inlet'", "inlet, outlet, wall"]),
                            ("--bc=inlet=presure:1", "did you mean 'pressure'"),
                            ("--bc=inlet", "GROUP=KIND"),
                            ("--bc=inlet=flow", "flow:Q"),
                            ("--bc=inlet=flow:1,5", "decimal comma"),
                            ("--bc=inlet=noslip:1", "takes no value"),
                            ("--bc=inlet=velocity:1,5,0", "decimal comma"),
                            ("--bc=inlet=velocity:4*y*(1-y,0", "--bc 'inlet=velocity:4*y*(1-y,0'"),
                            ("--bc=inlet=velocity:1/x,0", "finite"),
                            ("--bc=wall=slip:-1", "negative"),
                            ("--bc=wall=symmetry:1", "takes no value"),
                            ("--bc=outlet=resistance:-1", "negative"),
                            ("--bc=outlet=resistance:1,5,0", "decimal comma"),
                            ("--bc=inlet=periodic", "periodic:OTHER"),
                            ("--bc=inlet=periodic:INLET", "itself"),
                            ("--bc=inlet=periodic:outlte", "did you mean 'outlet'"),
                            ("--viscosity=3,5e-3", "decimal comma"),
                            ("--viscosity=1e-3 Pa s", "no unit"),
                            ("--viscosity=0", "positive"),
                            ("--viscosity=1+sheer", "shear"),
                            ("--viscosity=carreau:1,2", "MU0,MUINF"),
                            ("--viscosity=carreau:1,0,-1,0.5", "negative"),
                            ("--force=shear,0", "shear"),
                            ("--torque-about=1", "2 components"),
                            ("--permeability", "periodic"),
                            ("--force=1", "2 components"),
                            ("--group=far=x>9", "no boundary facet"),
                            ("--group=far=x", "compares nothing"),
                            ("--group=x>=2", "NAME=CONDITION"),
                            ("--probe=3,0.5", "outside"),
                            ("--probe=1,0.5,1", "plane z = 0"),
                            ("--dofs=1e4", "--refine")]:
            with self.subTest(flag):
                self.refused(*self.channel(), flag, saying=words)

    def test_a_mesh_in_another_plane_takes_two_components_or_three(self):
        mesh = self.channel(place=lambda x, y: (y, 7, x))
        for velocity, point in [("0,6*x*(1-x)", "0.5,1"), ("0,0,6*x*(1-x)*y/7", "0.5,7,1")]:
            report = self.solve(*mesh, "--bc", f"inlet=velocity:{velocity}", "--probe", point)
            self.assert_poiseuille(report, 1)
            self.assertEqual((report["axes"], report["probes"][0]["point"]), ("xz", [0.5, 1]))
            self.assert_close(report["probes"][0]["velocity"], [0, 1.5])
        self.refused(*mesh, "--bc=inlet=velocity:0,1,0", saying="y component must be 0")

    def test_awkward_names_stay_text(self):
        name = "=entrée & <1>\\"
        report = self.solve(*self.channel(left=name), "--bc", f"{name}=flow:2")
        self.assert_poiseuille(report, 2, inlet=name)

    def test_flags_override_the_case_file(self):
        self.write("runs/meshes/a.msh", rectangle_msh(right=None))
        case = "--case", self.write("runs/a.ini", """
            mesh = meshes/a.msh
            viscosity = 2
            group = outlet=x>1.99
            bc = inlet=flow:3
            bc = outlet=pressure:5
            output = a.vtu""")
        self.assert_poiseuille(self.solve(*case), 3, viscosity=2)
        report = self.solve("--viscosity=4", "--bc=INLET=flow:1", *case)
        self.assert_poiseuille(report, 1, viscosity=4)
        self.assert_close(report["boundaries"]["outlet"]["mean_pressure"], 5)
        self.assertFalse((self.folder / "runs/a.vtu").exists())
        self.run_program(*case)
        self.assertTrue((self.folder / "runs/a.vtu").exists())

    def test_a_density_of_zero_takes_back_that_of_a_case_file(self):
        case = "--case", self.write("a.ini", "density = 1000")
        self.assert_poiseuille(self.solve(*self.channel(), *case, "--density=0", "--disc=sv"), 1)

    def test_a_flag_replaces_the_case_files_group_in_any_letter_case(self):
        case = self.write("a.ini", "group = sortié=y>0.99\nbc = sortié=outflow")
        report = self.solve(*self.channel(right=None), "--case", case, "--group=SORTIÉ=x>1.99")
        self.assert_poiseuille(report, 1, outlet="SORTIÉ")

    def test_a_group_may_be_a_list_of_others(self):
        mesh = self.channel(left="a", right="b", top="c")
        report = self.solve(*mesh, "--group=inlet=A", "--group=outlet=end", "--group=end=x>1.99",
                            "--group=sides=c, 3")
        self.assert_poiseuille(report, 1)
        self.assert_close(report["boundaries"]["sides"]["area"], 4)
        self.refused(*mesh, "--group=inlet=a,face9", saying=["'face9'", "--info"])

    def test_a_case_file_keeps_every_key_and_every_character_of_a_path(self):
        for name, line in [("run #2.msh", 'mesh = "run #2.msh"'), ("l’eau.msh", "mesh = l’eau.msh"),
                           ("Ann's.msh", "mesh = Ann’s.msh")]:
            self.write(name, rectangle_msh())
            report = self.solve("--case", self.write("a.ini", f"{line}\n[flow] viscosity = 1e-3"))
            self.assert_poiseuille(report, 1, viscosity=1e-3)

    def test_a_case_files_condition_is_blamed_by_its_line(self):
        case = self.write("a.ini", "\n\nbc = inlet=flow:0,5\n")
        self.refused(*self.channel(), "--case", case, saying=["a.ini:3", "decimal comma"])

    def test_a_flag_overrides_a_built_in_condition(self):
        report = self.solve("--problem=step", "--dofs=2000", "--bc=inlet=flow:5")
        self.assert_close(report["boundaries"]["outlet"]["flux"], 5)

    def test_a_real_imbalance_in_a_closed_domain_is_never_hidden(self):
        closed = *self.channel(), "--bc=inlet=velocity:6*y*(1-y),0"
        self.assertEqual(self.solve(*closed, "--bc=outlet=flow:-1")["warnings"], [])
        for outlet in ["flow:-0.995", "velocity:0.92*6*y*(1-y),0"]:
            self.refused(*closed, f"--bc=outlet={outlet}", saying="net flux")
        report = self.solve(*closed, "--bc=outlet=flow:-0.9995")
        self.assertIn("net outward flux of -0.0005", report["warnings"][0])

    def assert_gravity_changes_no_velocity(self, *arguments, **options):
        """Water in SI units, with a hydrostatic pressure of 1e9 times the viscous one."""
        box = self.channel(columns=16, rows=8, left="wall", right="wall", top="lid")
        slow = *box, "--viscosity=1e-3", "--bc=lid=velocity:1e-2,0", "--probe=1,0.25", *arguments
        weightless = self.solve(*slow)["probes"][0]
        report = self.solve(*slow, "--force=0,-9810", **options)
        self.assert_close(report["probes"][0]["velocity"], weightless["velocity"], 1e-5)
        self.assert_close(report["probes"][0]["pressure"], 9810 / 4)
        self.assertEqual((report["warnings"], len(report["history"])),
                         ([], report["iterations"] + 1))

    def test_gravity_does_not_drown_a_slow_flow(self):
        for disc in ["th", "sv"]:
            self.assert_gravity_changes_no_velocity("--disc", disc)

    def test_nor_does_it_with_a_loose_tolerance(self):
        box = self.channel(columns=32, rows=16, left="wall", right="wall", top="lid")
        for rtol in [1e-2, 1e-3, 1e-5]:
            report = self.solve(*box, "--viscosity=1e-3", "--bc=lid=velocity:1e-2,0", "--rtol",
                                rtol,
                                "--force=0,-9810", "--probe=1,0.25")
            self.assert_close(report["probes"][0]["velocity"], [-0.00303, 0], 0.02)

    @needs_mpi
    def test_nor_does_it_on_several_ranks(self):
        self.assert_gravity_changes_no_velocity(ranks=2)

    def test_a_flow_below_the_rounding_of_its_load_gets_a_warning(self):
        slow = *self.channel(), "--viscosity=1e-3", "--bc=inlet=flow:1e-10"
        report = self.solve(*slow, "--bc=outlet=traction:-101325,0")
        self.assertIn("numerical noise", report["warnings"][-1])
        self.assertEqual(self.solve(*slow, "--bc=outlet=pressure:101325")["warnings"], [])

    @needs_mpi
    def test_several_ranks_pose_alike_and_print_once(self):
        mesh = self.channel(top=None, right=None)
        done = self.run_program(*mesh, "--group=outlet=x>1.99", "--no-output", ranks=3)
        self.assertEqual(done.stdout.count("Converged"), 1)
        self.assertEqual(done.stderr.count("x from 0 to 2, y = 1"), 1)
        self.refused(*mesh, "--bc=exit=outflow", saying="unknown boundary group", ranks=3)
