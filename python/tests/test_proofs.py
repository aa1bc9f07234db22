"""Proofs for VeriPB. `scripts/test-veripb.py` has VeriPB check them."""

from pathlib import Path

import networkx as nx
import pytest

import certiopt as co


def test_a_colouring_is_exported_as_a_model_and_a_proof():
    graph = nx.cycle_graph(5)
    model, proof = map(Path, co.export_proof(graph, co.solve("chromatic", graph), "veripb", "pentagon"))
    assert (model.name, proof.name) == ("pentagon.opb", "pentagon.pbp")
    assert "min: 1 y_1 1 y_2 1 y_3 ;" in model.read_text()
    assert "conclusion BOUNDS 3" in proof.read_text()


def test_another_problem_is_refused_by_name():
    graph = nx.cycle_graph(5)
    with pytest.raises(co.InputError, match="fractional-chromatic"):
        co.export_proof(graph, co.solve("fractional-chromatic", graph), "veripb", "pentagon")
    assert not list(Path().glob("pentagon.*"))
