"""The workflows in the toolbox. After a change, `make models` writes their .model3 files again."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..core.spec import Kind
from .chain import Chain, Step
from .translation import tr

_MAPS = {"output": "output", "etype": "etype", "probability": "probability"}
_DOMAINS = "domains domain_field"
_SITE = f"{_DOMAINS} topography"
_RUN = "realizations cell_size cutoff seed"
# A block must hold several of the image's cells. A size that is no number is left to the core.
_IMAGE_CELLS = """if(length(@IMAGE_CELL_SIZE) > 0, @IMAGE_CELL_SIZE, try(
  array_to_string(array_foreach(string_to_array(@CELL_SIZE), to_real(trim(@element)) / 2)),
  @CELL_SIZE))"""


def chains() -> list[Chain]:
    return [_hosim(), _block_hosim(), _joint_hosim(), _block_maf(), _cosim()]


def _step(tool: str, asked: str, gives: dict[str, str], **linked: str) -> Step:
    """`asked` lists the parameters that have the same name in the chain."""
    return Step(tool, {name: name for name in asked.split()} | linked, gives)


def _composite() -> Step:
    asked = "collars surveys intervals lithology rock value length crs"
    return _step("composite", asked, {"output": "composites", "findings": "findings"})


def _validate(simulator: str, asked: str, **linked: str) -> Step:
    return _step("validate", asked, {"output": "report"}, input=f"{simulator}.output", **linked)


def _recovery(simulator: str, asked: str, **linked: str) -> Step:
    gives = {"output": "curves", "plot": "plot"}
    asked += " density grade_unit length_unit"
    return _step("recovery", asked, gives, input=f"{simulator}.output", **linked)


def _curves() -> dict[str, dict[str, Any]]:
    return {
        "density": {"help": tr("Dry bulk density in t/m3. Without it, 2.7 is assumed.")},
        "curves": {"label": tr("Grade-tonnage table")},
        "plot": {"label": tr("Grade-tonnage curves")},
    }


def _from_drillholes() -> dict[str, dict[str, Any]]:
    length = tr("The length of a composite, in the unit of the depths.")
    return {
        "length": {"default": 10.0, "help": length},
        "rock": {"advanced": True},
        "realizations": {"advanced": True},
        "domain_field": {"advanced": True},
        "topography": {"advanced": False},
        "composites": {"required": False},
        "cell_size": {"label": tr("Block size")},
        **_curves(),
    }


def _hosim() -> Chain:
    return Chain(
        "workflow_hosim",
        tr("Samples to maps, high-order"),
        tr(
            "Simulate a grade with the patterns of a training image, map its mean and its chance "
            "of exceeding a cutoff, and check the result in a report."
        ),
        (
            _step("hosim", f"samples value training_image {_SITE} {_RUN} effort", _MAPS),
            _validate("hosim", f"samples training_image {_DOMAINS}"),
        ),
        {"samples": _required_samples(), "value": {"required": True}, "effort": {"advanced": True}},
    )


def _block_hosim() -> Chain:
    site = f"value {_SITE}"
    samples = "composite.output"
    inputs = {"samples": samples, "training_image": "training-image.output"}
    image = _step(
        "training-image",
        f"{site} seed",
        {"output": "image"},
        samples=samples,
        cell_size="image_cell_size",
    )
    image_cells = {
        "label": tr("Cell size of the training image"),
        "help": tr("One size, or x,y,z. By default half the block size, if that is given."),
        "advanced": True,
    }
    grade = {"kind": Kind.FIELD, "required": True, "label": tr("Value")}
    return Chain(
        "workflow_block_hosim",
        tr("Drillholes to blocks, high-order"),
        tr(
            "Composite the drillholes, simulate a training image from them, and simulate one "
            "grade on blocks. A report checks the blocks, and grade-tonnage curves sum them up."
        ),
        (
            _composite(),
            replace(image, formulas={"cell_size": _IMAGE_CELLS}),
            _step("block-hosim", f"{site} {_RUN} effort", _MAPS, **inputs),
            _validate("block-hosim", _DOMAINS, **inputs),
            _recovery("block-hosim", _DOMAINS),
        ),
        {
            **_from_drillholes(),
            "value": {**grade, "help": tr("The field with the grade.")},
            "image_cell_size": image_cells,
            "image": {"required": False, "suggested": False},
            "effort": {"advanced": True},
        },
    )


def _joint_hosim() -> Chain:
    return Chain(
        "workflow_joint_hosim",
        tr("Samples to maps of several grades, high-order"),
        tr(
            "Simulate several grades together with the patterns and relations of training "
            "images, map them, and check the result in a report."
        ),
        (
            _step("joint-hosim", f"samples value training_image {_SITE} {_RUN} effort", _MAPS),
            _validate("joint-hosim", f"samples training_image {_DOMAINS}"),
        ),
        {"samples": _required_samples(), "value": {"required": True}, "effort": {"advanced": True}},
    )


def _block_maf() -> Chain:
    samples = "composite.output"
    grades = tr("Two or more fields to simulate together. A sample may lack some of them.")
    return Chain(
        "workflow_block_maf",
        tr("Drillholes to blocks of several grades, MAF"),
        tr(
            "Composite the drillholes and simulate correlated grades straight on blocks. A report "
            "checks the blocks, and grade-tonnage curves sum them up at cutoffs of the first grade."
        ),
        (
            _composite(),
            _step("block-maf", f"value {_SITE} {_RUN}", _MAPS, samples=samples),
            _validate("block-maf", _DOMAINS, samples=samples),
            _recovery("block-maf", _DOMAINS),
        ),
        {**_from_drillholes(), "value": {"required": True, "help": grades}},
    )


def _cosim() -> Chain:
    rocks = "sis.output"
    run = f"realizations cell_size seed {_SITE}"
    return Chain(
        "workflow_cosim",
        tr("Samples to rock types, then constrained grades"),
        tr(
            "Simulate the rock types, then fill each rock with grades of which the first limits "
            "the others. A report checks the grades, and grade-tonnage curves sum them up by rock."
        ),
        (
            Step(
                "sis",
                {"samples": "samples", "value": "rock", **{name: name for name in run.split()}},
                {"output": "rocks"},
            ),
            _step(
                "cosim",
                "samples value constraint realizations cutoff seed",
                _MAPS,
                domains=rocks,
                sample_domain="rock",
            ),
            _validate("cosim", "samples", domains=rocks),
            _recovery("cosim", "thickness", domains=rocks),
        ),
        {
            "samples": _required_samples(),
            "rock": {"required": True, "label": tr("Rock type field")},
            "value": {"required": True},
            "rocks": {"required": False},
            "thickness": {"advanced": True},
            "domain_field": {"advanced": True},
            **_curves(),
        },
    )


def _required_samples() -> dict[str, Any]:
    text = tr("A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text.")
    return {"required": True, "help": text}
