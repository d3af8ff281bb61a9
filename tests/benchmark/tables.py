"""Prints the benchmark's Markdown tables."""
from runs import median, solver_seconds


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*titles):
    row(*titles)
    row(*["---"] * len(titles))


def seconds(reports, spent=solver_seconds):
    return f"{median(spent, reports):.2f} s"


def iterations(report):
    return f"{report['iterations']}" + ("" if report["converged"] else " (not converged)")


def bytes_per_unknown(report):
    return f"{report['peak_mb'] * 2**20 / report['dofs']:.0f}"
