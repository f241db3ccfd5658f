"""Says what a run or a study has found: modes, goal, derivatives, onset, folds and rates of convergence."""

import math

from .report import align
from .run import Run
from .studies import read_study


def describe_findings(run: Run) -> str:
    """Paragraphs that follow those of `describe`, each after an empty line. Empty if there are none."""
    of_run = [paragraph for paragraph in (_modes(run), _goal(run)) if paragraph]
    return "".join("\n\n" + "\n".join(paragraph) for paragraph in [*of_run, *_study(run)])


def _modes(run: Run) -> list[str]:
    if not (table := run.eigenvalues):
        return []
    rows = [["mode", "growth rate", "angular frequency", "frequency"]]
    for number, rate, angular in zip(table["mode"], table["growth_rate"], table["angular_frequency"], strict=True):
        rows.append([f"{number:g}", f"{rate:.6g}", f"{angular:.6g}", f"{angular / math.tau:.6g}"])
    lines = align(rows)
    if run.summary.get("mode_search", {}).get("is_complete") is False:
        lines.append("  The search may have missed a mode.")
    return lines


def _goal(run: Run) -> list[str]:
    accuracy = run.summary.get("accuracy", {})
    numbers = [("goal", accuracy.get("value"), accuracy.get("estimate"))]
    numbers += [(f"derivative by {name}", value, None) for name, value in run.summary.get("derivatives", {}).items()]
    rows = [[name, _with_error_bar(value, error)] for name, value, error in numbers if value is not None]
    return align(rows) if rows else []


def _with_error_bar(value: float, error: float | None) -> str:
    """As the run's log has it: down to the error's second digit."""
    if error is None:
        return f"{value:.8g}"
    exponent, of_error = (int(f"{number:.16e}".partition("e")[2]) for number in (value, error))
    n_digits = min(max(exponent - of_error + 2, 2), 15) if error else 15
    return f"{value:#.{n_digits}g} ± {error:.1e}"


def _study(run: Run) -> list[list[str]]:
    if not (study := read_study(run)):
        return []
    constant = study.constant.removeprefix("constant_")
    n_runs = len(study.values) - len(study.folds)
    span = f"from {study.values.min():.7g} to {study.values.max():.7g}"
    lines = [f"  study of {constant} {span}, {n_runs} run{'s' * (n_runs != 1)}"]
    if run.statistics:
        lines[0] += "; the numbers above are the last run's"
    if study.onset is not None:
        angular = run.summary["onset"].get("angular_frequency", 0)
        lines.append(f"  onset at {constant} = {study.onset:.7g}, with the angular frequency {angular:.6g}")
    lines += [f"  fold at {constant} = {value:.7g}" for value in study.folds]
    names = [name for name in study.columns if name.startswith("error_")] or study.columns
    rates = [[name, f"{rate:.2f}"] for name in names if (rate := study.last_rate(name)) is not None]
    return [lines, align([["convergence", "last rate"], *rates])] if rates else [lines]
