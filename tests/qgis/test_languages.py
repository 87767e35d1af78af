"""The catalogues, and the plugin in each of their languages."""

import json

import catalogues
import pytest
import translate
from interface_text import interface_text

from support import WALKER_SAMPLES

TEXTS = interface_text()


@pytest.mark.parametrize("language", catalogues.LANGUAGES)
def test_a_catalogue_is_complete_and_keeps_what_must_stay(language):
    known = catalogues.read(language)
    assert known.keys() == TEXTS.keys(), "see i18n/README.md"
    assert [(text, fault) for text in known for fault in catalogues.faults(text, known[text])] == []
    assert sum(text == known[text] for text in known) < len(known) / 10
    assert "model-translated" in (catalogues.FOLDER / f"orecast_{language}.ts").read_text("utf-8")


def test_filling_keeps_good_lines_and_names_the_faults_of_others(tmp_path, monkeypatch):
    assert len(set(map(translate.key, TEXTS))) == len(TEXTS)
    monkeypatch.setattr(catalogues, "FOLDER", tmp_path)
    pairs = {
        "Below <0.01, 'auto' reads --value.": "Sous <0.01, l'option 'auto' lit --value.",
        "Give --grid.": "Donnez --grille.",
        "No {layer}.": "Pas de {couche}.",
        "'cell' counts.": "'cellule' compte.",
    }
    lines = [f"{translate.key(text)} {translation}" for text, translation in pairs.items()]
    refused = translate.fill(pairs, "fr", ["# A place", *lines])
    assert [line[8:] for line in refused] == [
        "lacks --grid, adds --grille",
        "lacks {layer}, adds {couche}",
        "lacks 'cell', adds 'cellule'",
    ]
    translate.update(pairs | {"New": ""})
    assert list(catalogues.read("fr").items()) == list(pairs.items())[:1]


def test_qgis_shows_each_catalogue_and_keeps_ids_names_and_choices(qgis, tmp_path):
    def fixed(toolbox):
        return {
            name: (t["group"][0], list(t["labels"]), t["choices"]) for name, t in toolbox.items()
        }

    (tmp_path / "texts.json").write_text(json.dumps(list(TEXTS)))
    facts = qgis.play("languages", tmp_path)
    english = facts.pop("de")  # It has no catalogue.
    assert english["texts"] == {text: text for text in TEXTS}
    for locale, shown in facts.items():
        known = english["texts"] | catalogues.read(locale[:2])
        assert shown["texts"] == known != english["texts"]
        assert fixed(shown["toolbox"]) == fixed(english["toolbox"])
        for toolbox in (english["toolbox"], shown["toolbox"]):
            places = {name: (own["group"][1], own["title"]) for name, own in toolbox.items()}
            assert min(places, key=places.get) == "study"
        for name, tool in english["toolbox"].items():
            own = shown["toolbox"][name]
            assert own["title"] == known[tool["title"]]
            assert own["group"][1][3:] == known[tool["group"][1][3:]]
            assert own["labels"] == {key: known[label] for key, label in tool["labels"].items()}
            assert "--" not in own["help"]


def test_a_headless_job_follows_the_profiles_language(new_qgis):
    (settings,) = new_qgis.folder.rglob("QGIS?.ini")
    settings.write_text(settings.read_text() + "\n[locale]\noverrideFlag=true\nuserLocale=es\n")
    new_qgis.environment["ORECAST_PYTHON"] = "/no/such/python"
    done = new_qgis.attempt("orecast:decluster", SAMPLES=WALKER_SAMPLES, VALUE="V", METHOD="cell")
    (message,) = [own for text, own in catalogues.read("es").items() if "is no Python" in text]
    assert message.format(python="/no/such/python") in done.stderr
