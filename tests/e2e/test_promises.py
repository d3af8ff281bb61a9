"""The two promises to users of version 0.1.0: scripts keep working, and stored files still open.

promises/0.1.0.json is what that version (commit a8b2103) did with the commands below, and
promises/study.csv is a study that it wrote. Never edit them. After adding a command, record again:

    STOKES_BUILD=BUILD_OF_THAT_COMMIT STOKES_RECORD=1 python3 -m unittest test_promises
"""
import json
import os
import re
import shlex
import shutil
from pathlib import Path

import h5py

from harness import BUILD, ProgramTest, parse_report, rectangle_msh
from readers import open_with_meshio

FOLDER = Path(__file__).parent / "promises"
PROMISED = FOLDER / "0.1.0.json"
RECORDING = "STOKES_RECORD" in os.environ

STEP = "--problem step --dofs 2000"
CHANNEL = "--mesh channel.msh"
COMMANDS = [
    "--case channel.ini",
    "--case channel.ini --viscosity 4 --bc INLET=flow:1 --probe 1,0.5",
    f"{CHANNEL} --bc 'inlet=velocity:y^2*(1-y),0' --bc outlet=traction:-1,0.5 --probe 1,0.3",
    f"{CHANNEL} --bc inlet=pressure:7 --force 'sin(pi*y),x' --region fluid --disc iso",
    f"{CHANNEL} --group 'lid=y>0.99' --bc lid=velocity:1,0 --bc 1=outflow --disc sv --threads 2",
    f"{CHANNEL} --bc=wall=noslip --refine=1 --rtol=1e-11 --restart=30 --verbose",
    f"{CHANNEL} --info --refine 1",
    f"{STEP} --probe 0.5,0.5 --quiet",
    f"{STEP} --solver dc-skip0 --relax vanka --eta-p 0.9 --gamma 2 --structured",
    f"{STEP} --solver dc-skip1 --relax dlsc --dlsc-mass identity --dlsc-pressure amg",
    f"{STEP} --solver ho-amg --pre-sweeps 3 --post-sweeps 3 --pressure-coarsening bbt",
    f"{STEP} --solver dc-all --relax vanka-dlsc --disc sv --omega 0.7",
    f"{STEP} --solver auto --relax uzawa",
    "--problem backward-step --dofs 2000 --solver btp",
    "--problem cavity --dofs 2000 --probe 0.5,0.5,0.5",
    f"{STEP} --max-iter 1",
    f"{STEP} --viscosity 0",
    f"{STEP} --viscosity 1 --viscosity 2",
    f"{CHANNEL} --bc outlet=noslip",
    f"{CHANNEL} --dofs 1e4",
    "--mesh absent.msh",
    f"{STEP} --bogus",
]
SAME_TEXTS = ["name", "dim", "axes", "disc", "cells", "dofs", "converged", "stop", "output"]
STUDY = ["--problems", "step", "--sizes", "2000", "--methods", "auto,btp"]


def fields(value, path=""):
    """Every field of a report, with its type."""
    if isinstance(value, dict):
        return {field for key, item in value.items() for field in fields(item, f"{path}.{key}")}
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return fields(value[0], f"{path}[]")
    return {f"{path}: {type(value).__name__}"}


def figures(report):
    """The flow's numbers by kind, in a fixed order."""
    boundaries = [figures for _, figures in sorted(report["boundaries"].items())]
    found = {kind: [each[kind] for each in boundaries] for kind in ["area", "flux",
                                                                    "mean_pressure"]}
    found["force"] = [number for each in boundaries for number in each["force"]]
    found["velocity"] = [number for probe in report["probes"] for number in probe["velocity"]]
    found["pressure"] = [probe["pressure"] for probe in report["probes"]]
    return {kind: numbers for kind, numbers in found.items() if numbers}


def hdf5_names(path):
    """Every data set with its shape and type, and every attribute, the format's with its value."""
    with h5py.File(path) as file:
        items = {"/": file}
        file.visititems(items.__setitem__)
        names = {f"{name}@{key}" for name, item in items.items() for key in item.attrs}
        names |= {f"{key}={file.attrs[key]}" for key in ["format", "format_version", "dim", "disc"]}
        for name, item in items.items():
            if isinstance(item, h5py.Dataset):
                entries = name.endswith(("/data", "/indices"))  # stored zeros may come and go
                names.add(f"{name}: {item.dtype} {'' if entries else item.shape}".strip())
    return names


class Promises(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.promised = {} if RECORDING else json.loads(PROMISED.read_text())

    @classmethod
    def tearDownClass(cls):
        if RECORDING:
            lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key,
                     value in cls.promised.items()]
            PROMISED.write_text("{\n" + ",\n".join(lines) + "\n}\n")

    def setUp(self):
        super().setUp()
        self.write("channel.msh", rectangle_msh())
        shutil.copy(FOLDER / "channel.ini", self.folder)

    def promise(self, key, observe):
        if RECORDING:
            self.promised[key] = observe()
        return self.promised[key]

    def assert_kept(self, key, names):
        """Names may be added, but none may go."""
        promised = self.promise(key, lambda: sorted(names))
        self.assertTrue(promised)
        self.assertEqual([name for name in promised if name not in names], [])

    def test_flags_and_kinds_of_condition(self):
        for program in ["stokes_solve", "stokes_study"]:
            text = self.run_program("--help", program=BUILD / program).stdout
            self.assert_kept(f"flags of {program}",
                             set(re.findall(r"--[a-z-]+", text.split("Other flags")[0])))
        errors = self.refused(*STEP.split(), "--bc=inlet=?", saying="choices")
        self.assert_kept("kinds", set(re.findall(r"\w+", errors.split("are:")[1])))

    def test_case_keys(self):
        errors = self.refused("--case", self.write("a.ini", "? = 1"), saying="choices")
        self.assert_kept("keys", set(re.findall(r"[\w-]+", errors.split("are:")[1])))

    def test_report_fields(self):
        self.assert_kept("report", fields(self.solve(*CHANNEL.split(), "--probe=1,0.5")))
        self.assert_kept("unconverged report", fields(self.solve(*STEP.split(), "--max-iter=1",
                                                                 code=3)))
        self.assert_kept("report of --info", fields(self.solve(*CHANNEL.split(), "--info")))

    def observe(self, command):
        script = f'"$0" {command} --no-output --report - 2>/dev/null; echo $?'
        done = self.run_program("-c", script, BUILD / "stokes_solve", program="sh")
        *text, code = done.stdout.splitlines()
        report = parse_report("\n".join(text) or "{}")
        exact = {key: report[key] for key in SAME_TEXTS if key in report}
        exact["groups"] = {name: each.get("condition", each["facets"])
                           for name, each in report.get("boundaries", {}).items()}
        return {"exact": {"code": int(code), **exact},
                "near": figures(report) if report.get("converged") else {}}

    def assert_corrected_forces(self, now, then, dim):
        """The true stress on a boundary with a given velocity changes how the nodes on its rim
        share their load with its neighbours, but not the total."""
        self.assert_close(now, then, 0.02)
        self.assert_close([sum(now[k::dim]) for k in range(dim)],
                          [sum(then[k::dim]) for k in range(dim)], 1e-6, absolute=1e-6)

    def test_commands_give_the_same_codes_and_figures(self):
        for command in COMMANDS:
            with self.subTest(command):
                now = self.observe(command)
                then = self.promise(command, now.copy)
                self.assertEqual(now["exact"], then["exact"])
                for kind, numbers in then["near"].items():
                    self.assert_close(now["near"][kind], numbers, 1e-6, absolute=1e-8)

    def test_names_in_stored_files(self):
        for files in ["--output a.xdmf --export-system system.h5", "--plot a.png"]:
            self.run_program(*shlex.split(f"{CHANNEL} {files}"))
        self.assert_kept("files", set(self.files()))
        self.assert_kept("result", hdf5_names(self.folder / "a.h5"))
        self.assert_kept("system", hdf5_names(self.folder / "system.h5"))
        result = open_with_meshio(self.folder / "channel.vtu")
        self.assert_kept("vtu", {f"{name} {data.shape}" for name, data in
                                 [*result.point_data.items(), *result.cells_dict.items()]})

    def test_a_stored_study_is_resumed(self):
        if RECORDING:
            self.run_program(*STUDY, program=BUILD / "stokes_study")
            shutil.copy(self.folder / "study.csv", FOLDER)
        shutil.copy(FOLDER / "study.csv", self.folder)
        printed = self.run_program(*STUDY, "--resume", program=BUILD / "stokes_study").stdout
        self.assertNotIn("iterations", printed)
        self.assertIn("btp", (self.folder / "study.md").read_text())
