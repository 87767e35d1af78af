import json

import numpy as np
import pytest
from fields import peer_model

from orecast import InputError
from orecast.io.variogram_files import read_models, write_models
from orecast.progress import Log
from orecast.stats.variogram.document import choose, picked, to_document
from support import DATA

STORED = DATA / "variogram_format_1.json"
LAGS = np.random.default_rng(0).normal(0, 25, (40, 3))


def edited(folder, old, new, encoding="utf-8"):
    text = STORED.read_text()
    assert old in text
    (folder / "model.json").write_text(text.replace(old, new, 1), encoding)
    return folder / "model.json"


def test_a_file_of_format_1_keeps_its_meaning():
    joint, plain = read_models(STORED, Log())
    assert (joint.domain, joint.transform, joint.model.variables) == ("Oxide", "raw", ("Cu", "Au"))
    shape = peer_model("spherical", (120, 60, 25), (50, -25, 20)).cov_spatial(LAGS.T)
    expected = np.multiply.outer(shape, [[0.9, 0.6], [0.6, 1.6]])
    assert joint.model.covariance(LAGS) == pytest.approx(expected)
    assert joint.model.nugget.tolist() == [[0.1, 0], [0, 0.4]]
    peers = (
        peer_model("exponential", (80, 30, 30), (160, 0, 0), 0.5),
        peer_model("cubic", (200,) * 3, sill=0.3),
    )
    expected = sum(peer.cov_spatial(LAGS.T) for peer in peers)
    assert plain.model.covariance(LAGS).ravel() == pytest.approx(expected)


def test_a_written_file_reads_back_the_same(tmp_path):
    entries = read_models(STORED, Log())
    write_models(tmp_path / "again.json", to_document(entries))
    again = read_models(tmp_path / "again.json", Log())
    assert to_document(again) == json.loads((tmp_path / "again.json").read_text())
    for before, after in zip(entries, again, strict=True):
        assert np.array_equal(before.model.variogram(LAGS), after.model.variogram(LAGS))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_editor_may_save_it(tmp_path, encoding):
    assert read_models(edited(tmp_path, "Oxide", "Óxido", encoding), Log())[0].domain == "Óxido"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 2', "newer.*Update Orecast"),
        ('"ranges": 200', '"range": 200', 'model 2, structure 2.*Did you mean "ranges"'),
        ('"ranges": 200', '"ranges": 200,', "comma before a closing bracket on line 24"),
        ('"ranges": 200', '"ranges": 0', "above 0"),
        ('"ranges": 200', '"ranges": NaN', "NaN"),
        ('"nugget": 0.2', '"nugget": 0,2', "not valid JSON at line 21"),
        ('"nugget": 0.2', '"nugget": "0.2"', "without quotes"),
        ('"nugget": 0.2', '"nugget": -0.2', "negative"),
        ('"nugget": 0.2', '"nugget": 0.2, "nugget": 0.3', "twice"),
        ('"cubic"', '"linear"', "one of: spherical"),
        ('"sill": 0.3, ', "", '"sill" is missing'),
        ("[160]", "[160, 10]", 'needs three "ranges"'),
        ("[[0.9, 0.6], [0.6, 1.6]]", "0.9", "2 rows of 2 numbers"),
        ("[[0.9, 0.6], [0.6, 1.6]]", "[[0.9, 0.5], [0.6, 1.6]]", "symmetric"),
        ("[[0.9, 0.6], [0.6, 1.6]]", "[[0.9, 2], [2, 1.6]]", "not positive semi-definite"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read_models(edited(tmp_path, old, new), Log())


def test_sills_indefinite_by_rounding_are_repaired_aloud(tmp_path):
    log, path = Log(), edited(tmp_path, "0.6], [0.6", "1.21], [1.21")
    sills = read_models(path, log)[0].model.structures[0].sills
    assert sills == pytest.approx(np.array([[0.9, 1.2], [1.2, 1.6]]))
    assert "slightly indefinite" in log.warnings[0]


def test_variables_are_picked_in_any_order_and_letter_case():
    entries = read_models(STORED, Log())
    model = choose(entries, "oxide", "raw", ("AU", "cu"), True).model
    assert picked(model, ("AU", "cu")).sills.tolist() == [[2, 0.6], [0.6, 1]]
    assert picked(model, ("Au",)).sills.tolist() == [[2]]
    assert choose(entries, "Fresh", "normal-scores", ("Zn",), True) is entries[1]


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        (("Oxide", "indicator", ("Cu",)), "--transform indicator"),
        (("Oxide", "raw", ("Zn",)), "no model of Zn, only of Cu with Au"),
        (("Fresh", "raw", ("Cu",)), "for the domain Fresh, only for Oxide"),
    ],
)
def test_a_model_for_something_else_is_refused(wanted, message):
    with pytest.raises(InputError, match=message):
        choose(read_models(STORED, Log()), *wanted, True)
