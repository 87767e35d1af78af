"""What `validate` compares an ensemble with, read as the run read it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Integers
from ..deposit.cells import GridRequest
from ..deposit.domains import DomainMap
from ..deposit.problem import Problem
from ..ensemble import Ensemble
from ..errors import InputError
from ..methods import method_named
from ..progress import Log
from ..run.limits import Demand
from ..samples import Samples
from ..simulate.blocks import refined_grid
from ..stats.variogram.document import folded
from ..validation.checks import References
from ..validation.record import Run, not_at_hand
from ..wording import counted, listed
from . import crs as systems
from .constraints import Breaches, choose_links
from .domains.block_tables import is_table
from .domains.polygons import holds_polygons
from .grids import read_on_grid, read_trend
from .problems import Site, lay_problem, read_fold
from .rasters.images import Raster
from .rasters.realizations import cuts_levels, lineage
from .rasters.training_images import fit_image, fit_images, open_image, open_images
from .rock_logs import grade_shell, grouped
from .sample_sets import frame_for, label_samples, merged_samples, open_domains
from .samples import SampleFile, TableRules, open_table, read_samples
from .source import Source
from .tables.table import Table

_SAMPLE_FIELDS = ("x", "y", "z", "weight", "sample_domain")


@dataclass(eq=False)
class ReferenceFiles:
    """The user's inputs. What they leave open is taken from the ensemble's record.

    The record has only the names of the run's files. They are looked for beside `input` and
    `samples`.
    """

    ensemble: Ensemble
    rules: TableRules
    log: Log
    _: KW_ONLY
    input: Any
    samples: Any
    value: Sequence[str] | None
    x: str | None
    y: str | None
    z: str | None
    held_out: Any
    training_image: Sequence[Any] | None
    domains: Any  # If there are none, `read` puts here those that it finds.
    domain_field: str | None

    def __post_init__(self) -> None:
        self._run = Run(self.ensemble, self.log)
        self._file: SampleFile | None = None
        self._sample_domain: str | None = None
        if any(map(cuts_levels, lineage(self.ensemble.record))):
            raise InputError(
                "--input is one level or section of a 3D ensemble, and its samples lie in space. "
                "Give the whole ensemble."
            )

    def read(self) -> References:
        run = self._run
        samples = Samples.at(np.empty((0, run.grid.ndim)), np.empty(0), run.variables)
        named: dict[str, str] = {}
        if self.samples is not None:
            self._file, named = self._read_table(self.samples, "--samples", _SAMPLE_FIELDS)
            self._sample_domain = named.get("sample_domain")
            samples = self._merged(self._file)
        elif run.conditional:
            name = f", '{run.settings['samples']}'" if run.method else ""
            raise InputError(
                f"--samples is missing. Give the samples that the run was made from{name}."
            )
        held_out = None
        if self.held_out is not None:
            held_out = self._merged(self._read_table(self.held_out, "--held-out", "xyz")[0])
        image, image_name = self._image()
        domains, labels = self._domains(samples) or (None, np.zeros(len(samples), np.int16))
        return References(
            samples=samples,
            sample_labels=labels,
            domains=domains,
            held_out=held_out,
            image=image,
            weight_field=named.get("weight"),
            complete=self._completed,
            crs_name=systems.describe(run.grid.crs),
            image_name=image_name,
        )

    def _beside(self, name: Any) -> Any:
        """The path of a recorded input, or a list of them. None unless all are there."""
        if isinstance(name, list):
            paths = [self._beside(part) for part in name]
            return paths if all(paths) else None
        if not isinstance(name, str) or name != os.path.basename(name):
            return None
        for given in (self.input, self.samples):
            if isinstance(given, str):
                path = str(Source.split(given).path.parent / name)
                if os.path.exists(Source.split(path).path):
                    return path
        return None

    def _read_table(
        self, given: Any, flag: str, roles: Sequence[str]
    ) -> tuple[SampleFile, dict[str, str]]:
        """Its rows, and the field that it has for each of the `roles` that were named.

        The ensemble's variables come first. Those of the run that it no longer holds follow,
        since they too decided which sample a cell holds.
        """
        run = self._run
        names = list(self.value or run.variables)
        if self.value is None and not run.method:
            raise InputError("--input does not record what it holds. Name the field with --value.")
        if len(set(names)) != len(run.variables):
            raise InputError(
                f"--value has {counted(len(set(names)), 'field')}. Give one for each variable of "
                f"--input, in this order: {listed(run.variables)}."
            )
        others = [] if self.value else run.fields
        asked = {role: field for role in "xyz" if (field := getattr(self, role))}
        named = run.recorded(*roles, "hole") | asked
        defaults = [f.name for f in fields(TableRules) if getattr(self.rules, f.name) == f.default]
        rules = replace(self.rules, **run.recorded(*defaults)) if run.conditional else self.rules
        self.log.progress("Reading", 0)
        table = open_table(given, flag, rules, self.log, names + others, list(named.values()))

        names += [field for field in others if _has(table, field)]
        present = {role: field for role, field in named.items() if _has(table, field)} | asked
        if lost := [named[role] for role in roles if role in named and role not in present]:
            self.log.warning(
                f"'{table.name}' lacks fields that the run read, and is read without them: "
                f"{listed(lost)}."
            )
        if self.rules.as_written is None:
            literal = [f for f in rules.literal_fields if f == "geometry" or _has(table, f)]
            rules = replace(rules, as_written=",".join(literal))
        cutoff = run.settings.get("shell_cutoff")
        logged = bool(run.categories) and cutoff is None
        columns = {role: present.get(role) for role in ("x", "y", "z", "weight", "hole")}
        flat = run.grid.ndim == 2
        file = read_samples(table, names, rules, **columns, flat=flat, categorical=logged)
        if logged:
            file = grouped(file, run.settings.get("groups"))
        elif cutoff is not None:
            file = grade_shell(file, cutoff, run.settings.get("min_length"), self.log)
        if not (flat or file.has_z):
            raise InputError(
                f"--input is 3D, but '{table.name}' has no elevations. Name their field with --z."
            )
        return file, present

    def _merged(self, file: SampleFile) -> Samples:
        """One sample a place. Categories get the codes that they have in the ensemble."""
        run = self._run
        name = file.table.name
        samples = merged_samples(file, run.grid.crs, run.grid.ndim, self.log)
        if not run.categories:
            return samples
        codes = {folded(label): code for code, label in run.categories}
        strange = [f"'{label}'" for _, label in samples.categories if folded(label) not in codes]
        if len(strange) == len(samples.categories):
            raise InputError(
                f"'{samples.names[0]}' in '{name}' has none of the categories of --input "
                f"({listed(run.names, 10)}). Name the right field with --value."
            )
        if strange:
            self.log.warning(
                f"'{name}' has categories that no realization has: {listed(strange, 10)}."
            )
        unknown = min(codes.values()) - 1.0
        values = np.full(samples.values.shape, unknown)
        for code, label in samples.categories:
            values[samples.values == code] = codes.get(folded(label), unknown)
        return replace(samples, values=values, categories=run.categories)

    def _domains(self, samples: Samples) -> tuple[DomainMap, Integers] | None:
        """Those of --domains, or else those of the run; and each sample's."""
        run = self._run
        if run.reblocked:
            if self.domains is not None:
                self.log.warning("--domains is not used, since reblocking has mixed the domains.")
            return None
        if self.domains is not None:
            return self._labelled(samples, self.log)
        if self.domain_field:
            raise InputError(
                "--domain-field needs polygons in --domains. Give them, or leave it out."
            )
        self.domains = self._beside(run.settings["domains"]) if run.has_domains else None
        if self.domains is None:
            return None
        try:
            domains, labels = self._labelled(samples, self.log.aside())
            groups = {name: samples.take(labels == n) for n, name in enumerate(domains.names)}
            groups = {name: group for name, group in groups.items() if name in run.domains}
            if len(groups) == len(run.domains) and run.was_given(groups):
                return domains, labels
            fault = "It does not divide the samples as in the run."
        except InputError as error:
            fault = str(error)
        names = ", ".join(np.ravel(run.settings["domains"]))
        self.log.warning(f"'{names}' was found, but is not used. {fault}")
        return None

    def _labelled(self, samples: Samples, log: Log) -> tuple[DomainMap, Integers]:
        grid = self._run.grid
        has_fields = holds_polygons(self.domains) or is_table(self.domains, "--domains")
        recorded = self._run.settings if has_fields else {}
        field = self.domain_field or recorded.get("domain_field")
        limits = recorded.get("domain_bottom"), recorded.get("domain_top")
        domains = open_domains(self.domains, log, field, *limits)
        if domains is None or (domains.has_levels and grid.ndim == 2):
            raise InputError(
                "--domains has levels, tops or bottoms, but --input is 2D. Give 2D domains."
            )
        domains = domains.projected(frame_for(self._file, grid.crs).assumed).projected(grid.crs)
        return domains, label_samples(self._sample_domain, self._file, samples, domains, log)

    def _image(self) -> tuple[Floats | None, str]:
        """The training images, averaged like the cells, and their names."""
        if self.training_image:
            return self._averaged_images(self.training_image)
        if found := self._beside(self._run.images):
            try:
                return self._averaged_images(found)
            except InputError as error:
                self.log.warning(f"The run's training image was found, but is not used. {error}")
        return None, ""

    def _averaged_images(self, given: Sequence[Any]) -> tuple[Floats, str]:
        run = self._run
        rasters = self._open_images(given, run.variables, self.log)
        names = listed(dict.fromkeys(raster.name for raster in rasters))
        points = refined_grid(run.grid, run.discretization)
        try:
            images = [fit_image(image, points, run.image_to_scale, self.log) for image in rasters]
        except InputError as error:
            cause = str(error).partition(". ")[0]
            raise InputError(
                f"{cause}. Give --training-image another image, or leave it out."
            ) from error
        values = _in_blocks(np.array([image.values for image in images]), run.discretization)
        known = values[:, ~np.isnan(values).any(axis=0)]
        if any(len(np.unique(layer)) < 2 for layer in known):
            raise InputError(
                f"'{names}' does not vary between cells of the size of those of --input. Give "
                "--training-image a larger image, or leave it out."
            )
        return values, names

    def _open_images(self, given: Sequence[Any], names: Sequence[str], log: Log) -> list[Raster]:
        picks = self._run.recorded("image_variable", "image_realization", "image_size")
        if len(names) > 1:
            return open_images(given, names, log, **picks)[0]
        if len(given) > 1:
            raise InputError(
                f"--input has one variable. Give --training-image one image, not {len(given)}."
            )
        if self._run.fields and self._run.images:  # One variable of a joint run.
            picks["image_variable"] = names[0]
        return [open_image(given[0], log, **picks)]

    def _completed(self, problem: Problem, demand: Demand, log: Log) -> Problem:
        """The problem for hiding holes, with what the run took from its other files."""
        run = self._run
        file = self._file
        request = GridRequest(**run.recorded(*(field.name for field in fields(GridRequest))))
        if run.reblocked:
            laid = lay_problem(problem.samples, Site(problem.crs, request), demand, log)
            problem = replace(laid, declustering=problem.declustering, secondary=problem.secondary)
        if file and run.fields:  # Back to the order of the run.
            names = tuple(file.table.find(field, "--value") for field in run.fields)
            order = [file.names.index(name) for name in names]
            file = replace(file, names=names, values=file.values[:, order])
            samples = replace(problem.samples, names=names, values=problem.samples.values[:, order])
            problem = replace(problem, samples=samples)
        names = problem.samples.names
        read: dict[str, Any] = {}
        if variants := method_named(str(run.method)).constrained:
            lines = run.recorded("constraint", "bounded_by", "slope", "intercept")
            read["links"] = choose_links(names, file, log, **lines)
            if run.settings.get("method", variants[0]) in variants:
                breaches = Breaches(read["links"], names, run.settings.get("breaches", "omit"), log)
                problem = replace(problem, samples=breaches.settled_samples(problem.samples))
        if run.images:
            given = self.training_image or self._at_hand("training_image", run.images)
            rasters = self._open_images(given, names, log)
            points = refined_grid(problem.grid, problem.discretization)
            read["images"] = fit_images(rasters, names, points, run.image_to_scale, log)
        if "local_azimuth" in run.settings:
            given = self._at_hand("local_azimuth")
            read["azimuths"] = read_on_grid(given, "--local-azimuth", request, problem.grid, log)
        if run.settings.get("trend", "auto") not in ("auto", "none", "local"):
            read["trend"] = read_trend(self._at_hand("trend"), request, problem, log)
        if "follow_surface" in run.settings:
            frame = frame_for(file, problem.grid.crs)
            read["fold"] = read_fold(self._at_hand("follow_surface"), problem.grid, frame, log)
        return replace(problem, secondary=replace(problem.secondary, **read))

    def _at_hand(self, parameter: str, names: list[str] | None = None) -> Any:
        found = self._beside(names or self._run.settings[parameter])
        if found is None:
            raise not_at_hand(parameter)
        return found


def _has(table: Table, field: str) -> bool:
    try:
        table.find(field, "")
    except InputError:
        return False
    return True


def _in_blocks(values: Floats, discretization: Sequence[int]) -> Floats:
    """The means of (variable, level, row, column) in whole blocks."""
    sides = list(zip(values.shape[1:], discretization[::-1], strict=True))
    whole = values[(slice(None), *(slice(size // count * count) for size, count in sides))]
    shape = [part for size, count in sides for part in (size // count, count)]
    return whole.reshape(len(values), *shape).mean(axis=(2, 4, 6))
