from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient


@pytest.mark.parametrize("name", ["heuristics", "priority"])
def test_a_notebook_runs_and_shows_a_data_frame_and_a_plot(name):
    notebook = nbformat.read(Path(__file__).parents[2] / f"examples/{name}.ipynb", as_version=4)
    NotebookClient(notebook, timeout=600).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = "".join(data.get("text/html", "") for data in shown)
    assert 'class="dataframe"' in pages and "data:image/svg+xml" in pages
    assert any("image/png" in data for data in shown)
