"""An ensemble checked against what it was made from, as one HTML report."""

from __future__ import annotations

from dataclasses import replace

from ..io.rasters.realizations import open_realizations, without_codes
from ..io.source import input_name
from ..io.validation import ReferenceFiles
from ..result import Result
from ..spec.validation import Validate
from ..validation.checks import validate_ensemble
from ._inputs import settings, table_rules
from ._job import Job, tool


@tool(Validate)
def validate(options: Validate, job: Job) -> Result:
    """The result's `data` is None. A check that fails raises nothing: read `verdict`.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.validate(input=run, samples=samples)["failed"]
    0
    """
    log = job.log
    ensemble = without_codes(open_realizations(options.input, log), log)
    files = ReferenceFiles(ensemble, table_rules(options), log, **settings(ReferenceFiles, options))
    references = files.read()
    references = replace(
        references,
        samples_name=input_name(options.samples),
        domains_name=input_name(files.domains),
        held_out_name=input_name(options.held_out),
    )
    facts, overview, findings = validate_ensemble(ensemble, references, log)
    if path := job.outputs.get("output"):
        from ..report.validation import write_report

        write_report(path, input_name(options.input), facts, overview, findings, log)
    return Result(findings.figures())
