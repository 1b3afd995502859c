"""The words that a simulation failed on, as a file for ``decode``."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np

from agdecode._codes.code import BlockCode
from agdecode._records.json_lines import Record
from agdecode._runs.simulation.tallies import Tallies
from agdecode._runs.simulation.trials import LEVELS, Experiment, Trials


def write_failures(code: BlockCode, tallies: Tallies, levels: list[float], path: Path) -> None:
    """Draw each failed trial again from its number, and write it as the input that its decoder had."""
    experiment = tallies.experiment
    options = f"--radius {experiment.radius}"
    if experiment.cost is not None:
        options += f" --cost {experiment.cost}"
    if tallies.effort is not None:
        options += f" --effort {tallies.effort}"
    if tallies.format == 1:
        options += " --no-shortcut"
    with path.open("w") as stream:
        print(f"# agdecode decode SPEC {path.name} {options} replays these", file=stream)
        for level in levels:
            for decoder in tallies.decoders:
                for number in tallies.levels[level][decoder].failed if decoder != "half-distance" else []:
                    name = f"{LEVELS[experiment.channel]} {level}, trial {number}, {decoder}"
                    line = _line(code, experiment, Trials(level, [number]), decoder)
                    print(json.dumps({"id": name} | line), file=stream)


def _line(code: BlockCode, experiment: Experiment, trial: Trials, decoder: str) -> Record:
    if experiment.channel == "awgn":
        sent, arrived = next(experiment.draw_soft(code, trial))
        if decoder == "soft":
            return {"probabilities": arrived.probabilities.values.tolist(), "sent": sent.tolist()}
        key, values = ("llrs", arrived.llrs) if decoder == "search" else ("word", arrived.decisions)
        return {key: values.tolist(), "sent": sent.tolist()}
    (sent,), words = experiment.draw(code, trial)
    return {
        "word": np.ma.array(words.rows, mask=False if words.erased is None else words.erased[0])[0].tolist(),
        "sent": sent.tolist(),
    }
