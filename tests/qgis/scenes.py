"""Run by QGIS's own Python: play one scene, and leave what happened in scene.json."""

import json
import os
import sys
from pathlib import Path
from urllib.parse import unquote, urlparse

from qgis import core as qgs
from qgis.PyQt.QtCore import QVariant

DATA = Path(os.environ["QGIS_CUSTOM_CONFIG_PATH"], "data")  # The profile's copies.
MEUSE, IMAGE = str(DATA / "meuse.gpkg"), str(DATA / "walker_training_image.tif")
PATTERNS = {"TRAINING_IMAGE": IMAGE, "IMAGE_SCALE": "cells", "REALIZATIONS": 2, "SEED": 1}
TEMPORARY = qgs.QgsProcessing.TEMPORARY_OUTPUT
LAYERS = ("source", "raster", "multilayer")
PLUGINS = []


def run(algorithm, parameters, **more):
    import processing

    return processing.run(f"orecast:{algorithm}", parameters, **more)


def run_and_load(algorithm, parameters, feedback=None):
    """The output layers by their parameters' names, loaded as the dialog loads them."""
    import processing

    results = processing.runAndLoadResults(f"orecast:{algorithm}", parameters, feedback)
    loaded = qgs.QgsProject.instance().mapLayers()  # A memory layer is returned by its id.
    loaded.update({layer.source(): layer for layer in loaded.values()})
    return {name: loaded[path] for name, path in results.items() if path in loaded}


def add(layer):
    return qgs.QgsProject.instance().addMapLayer(layer)


def meuse_layer(name="samples"):
    return add(qgs.QgsVectorLayer(f"{MEUSE}|layername={name}", name))


def describe(folder):
    provider = qgs.QgsApplication.processingRegistry().providerById("orecast")
    return {
        algorithm.name(): {
            "title": algorithm.displayName(),
            "group": [algorithm.groupId(), algorithm.group()],
            "help": algorithm.shortHelpString(),
            "labels": {p.name(): p.description() for p in algorithm.parameterDefinitions()},
            "choices": [
                p.options() for p in algorithm.parameterDefinitions() if p.type() == "enum"
            ],
            "first page": sum(
                not (p.isDestination() or p.flags() & p.Flag.FlagAdvanced)
                for p in algorithm.parameterDefinitions()
            ),
            "unexplained": [p.name() for p in algorithm.parameterDefinitions() if not p.help()],
            "page_exists": Path(unquote(urlparse(algorithm.helpUrl()).path)).is_file(),
        }
        for algorithm in provider.algorithms()
    }


def qgis_4(folder):
    """What the provider tells a QGIS 4, before and after that has a class for raster formats."""
    provider = PLUGINS[0]._provider
    facts = {"pairs": provider.supportedOutputRasterLayerFormatAndExtensions()}
    qgs.QgsProcessingFormatExtensionPair = lambda driver, ending: {ending: driver}
    facts["objects"] = provider.supportedOutputRasterLayerFormatAndExtensions()
    from orecast.processing_provider.packages import proxy_variables

    stored = qgs.QgsSettings()
    for key, value in {"enabled": True, "host": "gate", "port": 80, "type": "HttpProxy"}.items():
        stored.setValue(f"proxy/proxy-{key}", value)
    facts["proxy"] = proxy_variables(stored.value)
    stored.remove("proxy")
    return facts


def netcdf_places(folder):
    def place(path):
        layer = qgs.QgsRasterLayer(str(path))
        box = layer.extent()
        inside = layer.dataProvider().sample(box.center(), 1)[0]
        return [layer.crs().authid(), *map(round, box.toRectF().getCoords()), inside]

    return {path.name: place(path) for path in folder.glob("grid *") if path.suffix != ".xml"}


def signatures(folder):
    """What a script or a model relies on in each algorithm."""
    provider = qgs.QgsApplication.processingRegistry().providerById("orecast")
    return {
        algorithm.id(): {
            "parameters": {p.name(): p.type() for p in algorithm.parameterDefinitions()},
            "outputs": {output.name(): output.type() for output in algorithm.outputDefinitions()},
            "mandatory": [
                p.name()
                for p in algorithm.parameterDefinitions()
                if not p.flags() & p.Flag.FlagOptional
            ],
            "required": [
                p.name()
                for p in algorithm.parameterDefinitions()
                if not p.flags() & p.Flag.FlagOptional and p.defaultValue() is None
            ],
        }
        for algorithm in provider.algorithms()
    }


def languages(folder):
    """The toolbox, and every text of a catalogue, after the plugin is reloaded in each language."""
    import orecast
    from orecast.processing_provider.translation import tr

    texts, facts = json.loads((folder / "texts.json").read_text()), {}
    for language in ("es", "pt_BR", "fr", "de"):
        PLUGINS.pop().unload()
        qgs.QgsApplication.setTranslation(language)
        PLUGINS.append(orecast.classFactory(None))
        PLUGINS[0].initGui()
        facts[language] = {"toolbox": describe(folder), "texts": {t: tr(t) for t in texts}}
    return facts


def subsets(folder):
    def mean(source, field="zinc"):
        return run("decluster", {"SAMPLES": source, "VALUE": field})["NAIVE_MEAN"]

    layer, filtered = meuse_layer(), meuse_layer()
    layer.selectByExpression("zinc > 500")
    filtered.setSubsetString("zinc < 300")
    memory = layer.materialize(qgs.QgsFeatureRequest().setLimit(40))
    edited = layer.materialize(qgs.QgsFeatureRequest())
    edited.startEditing()
    edited.deleteFeature(next(edited.getFeatures()).id())
    rows = [
        f"{f.geometry().asPoint().x()},{f.geometry().asPoint().y()},{f['zinc']}"
        for f in layer.getFeatures()
    ]
    (folder / "table.csv").write_text("\n".join(["East,North,zinc", *rows]))
    table, computed = (qgs.QgsVectorLayer(str(folder / "table.csv"), "table") for _ in "ab")
    table.setSubsetString("CAST(zinc AS float) < 200")
    computed.addExpressionField("2 * zinc", qgs.QgsField("double", QVariant.Double))
    weighted = run("decluster", {"SAMPLES": layer, "VALUE": "zinc", "OUTPUT": TEMPORARY})["OUTPUT"]
    return {
        "whole": mean(layer),
        "selected": mean(qgs.QgsProcessingFeatureSourceDefinition(layer.id(), True)),
        "filtered": mean(filtered),
        "memory": mean(memory),
        "edited": mean(edited),
        "filtered table": mean(table),
        "computed field": mean(computed, "double"),
        "weights in a memory sink": sum(feature["weight"] for feature in weighted.getFeatures()),
    }


def domains(folder):
    def figures(**parameters):
        return json.loads(run("hosim", {**PATTERNS, "OUTPUT": TEMPORARY, **parameters})["RESULTS"])

    polygons = add(qgs.QgsVectorLayer("Polygon?crs=EPSG:28992&field=fid:string", "zones", "memory"))
    shapes = {
        "west": "0 0, 9 0, 9 9, 0 9, 0 0",
        "east": "10 0, 19 9, 19 0, 10 9, 10 0",
    }  # A bow tie.
    for name, ring in shapes.items():
        feature = qgs.QgsFeature(polygons.fields())
        feature.setAttributes([name])
        feature.setGeometry(qgs.QgsGeometry.fromWkt(f"POLYGON(({ring}))"))
        polygons.dataProvider().addFeature(feature)
    polygons.selectByExpression("fid = 'west'")
    zoned = {"DOMAINS": polygons, "DOMAIN_FIELD": "fid", "CELL_SIZE": "1"}

    header = "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
    (folder / "grid.asc").write_text(header + "1.0 1 1\n1 7 1\n")
    grid = qgs.QgsRasterLayer(str(folder / "grid.asc"), "grid")
    grid.setCrs(qgs.QgsCoordinateReferenceSystem("EPSG:28992"))
    grid.dataProvider().setUserNoDataValue(1, [qgs.QgsRasterRange(7, 7)])
    gridded = figures(GRID=grid)
    return {
        "all polygons": [zone["name"] for zone in figures(**zoned)["domains"]],
        "selected polygons": [
            z["name"] for z in figures(**zoned, DOMAINS_SELECTED=True)["domains"]
        ],
        "grid cells": gridded["domains"][0]["cells"],
        "grid crs": gridded["grid"]["crs"],
    }


def wireframes(folder):
    """The files are there already."""

    def volume(**parameters):
        given = {"SAMPLES": str(folder / "holes.csv"), "VALUE": "V", "OUTPUT": TEMPORARY, "SEED": 1}
        path = run("sgs", {**given, "REALIZATIONS": 1, "TREND": "none", **parameters})["OUTPUT"]
        found = run("recovery", {"INPUT": path, "DENSITY": 1, "CUTOFF": "0"})
        return json.loads(found["RESULTS"])["curve"][0]["tonnes"][1], path

    def layer(name):
        return add(qgs.QgsVectorLayer(str(folder / name), name))

    coarse, blocks = {"CELL_SIZE": "10"}, layer("blocks.csv")
    files = [str(folder / name) for name in ("west.obj", "east.dxf")]
    solid = add(qgs.QgsVectorLayer("MultiPolygonZ", "solid", "memory"))
    feature = qgs.QgsFeature()
    feature.setGeometry(qgs.QgsGeometry.fromWkt((folder / "west.wkt").read_text()))
    solid.dataProvider().addFeature(feature)
    modelled, path = volume(GRID_LAYER=blocks)
    rows = run("extract", {"INPUT": path, "ONTO": blocks, "POINTS": TEMPORARY})["POINTS"]
    extent = qgs.QgsRasterLayer(path).extent()
    return {
        "files": volume(DOMAINS_FILES=files, **coarse)[0],
        "list": volume(DOMAINS=",".join(files), **coarse)[0],
        "dxf layer": volume(DOMAINS=layer("east.dxf"), **coarse)[0],
        "3d polygons": volume(DOMAINS=solid, TOPOGRAPHY_LAYER=layer("ground.gpkg"), **coarse)[0],
        "blocks": modelled,
        "rows": sum(row["V_1"] > 0 for row in rows.getFeatures()),
        "centre": [extent.center().x(), extent.center().y()],
    }


class Watcher(qgs.QgsProcessingFeedback):
    """Keeps the progress of the stage that simulates, and may cancel in it."""

    def __init__(self, cancel=False):
        super().__init__()
        self.stage, self.simulated, self.cancels = "", [], cancel
        self.progressChanged.connect(self.note)

    def setProgressText(self, text):
        self.stage = text

    def note(self, percent):
        if self.stage == "Simulating":
            self.simulated.append(percent)
            if self.cancels and percent > 0:
                self.cancel()


def meuse(folder):
    samples, watcher = add(qgs.QgsVectorLayer(str(folder / "samples.gpkg"), "samples")), Watcher()
    inputs = {
        "SAMPLES": samples,
        "VALUE": "zinc",
        "DOMAINS": meuse_layer("area"),
        "CELL_SIZE": "20",
    }
    outputs = dict.fromkeys(("OUTPUT", "ETYPE", "PROBABILITY"), TEMPORARY)
    layers = run_and_load("hosim", {**PATTERNS, **inputs, **outputs}, watcher)
    raster = layers["OUTPUT"]
    move = qgs.QgsCoordinateTransform(samples.crs(), raster.crs(), qgs.QgsProject.instance())
    points = [move.transform(feature.geometry().asPoint()) for feature in samples.getFeatures()]
    renderers = {name: layer.renderer() for name, layer in layers.items()}
    return {
        "under samples": [raster.dataProvider().sample(point, 2)[0] for point in points],
        "styles": {
            name: {"renderer": r.type(), "range": [r.classificationMin(), r.classificationMax()]}
            for name, r in renderers.items()
        },
        "progress": watcher.simulated,
    }


def levels(folder):
    (source,) = folder.glob("in.*")
    output = str(folder / f"out{source.suffix}")
    layer = run_and_load("extract", {"INPUT": str(source), "OUTPUT": output})["OUTPUT"]
    box, bands, corner = layer.extent(), range(1, layer.bandCount() + 1), qgs.QgsPointXY(1069, 2024)
    facts = {
        "version": qgs.Qgis.QGIS_VERSION_INT,
        "extent": [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()],
        "crs": layer.crs().authid(),
        "bands": [layer.bandName(band) for band in bands],
        "north-east corner": [layer.dataProvider().sample(corner, band)[0] for band in bands],
    }
    if facts["version"] >= 33800:
        ranges = layer.elevationProperties().fixedRangePerBand()
        facts["elevations"] = [
            [ranges[band].lower(), ranges[band].upper()] for band in sorted(ranges)
        ]
    return facts


def cascade(folder):
    """From drillhole tables to grades, each tool taking the loaded layers of the one before."""
    tables = {
        name.upper(): add(qgs.QgsVectorLayer(str(folder / f"{name}.csv"), name))
        for name in ("collars", "intervals", "lithology")
    }
    points = run_and_load("composite", {**tables, "LENGTH": 2, "OUTPUT": TEMPORARY})["OUTPUT"]
    grade = {"SAMPLES": points, "VALUE": "Cu"}
    model = run("variogram", {**grade, "OUTPUT": TEMPORARY})["OUTPUT"]
    counts = {"REALIZATIONS": 2, "SEED": 1}
    maps = {"OUTPUT": str(folder / "rocks.tif"), "ETYPE": str(folder / "likeliest.nc")}
    rocks = {"SAMPLES": points, "VALUE": "rock", "CELL_SIZE": "10,10,4", "ENTROPY": TEMPORARY}
    layers = run_and_load("sis", {**rocks, **counts, **maps})
    within = {"DOMAINS": layers["OUTPUT"], "VARIOGRAM": model, "OUTPUT": str(folder / "cu.tif")}
    grades = run_and_load("sgs", {**grade, **counts, **within})["OUTPUT"]
    outputs = {"OUTPUT": str(folder / "kriged.tif"), "CROSS_VALIDATION": TEMPORARY}
    kriged = run_and_load("krige", {**grade, "GRID": grades, **outputs})
    return {
        "composites": points.featureCount(),
        "model": json.loads(Path(model).read_text()),
        "legends": {
            name: {int(own.value): own.label for own in layers[name].renderer().classes()}
            for name in maps
        },
        "renderers": [
            own.renderer().type() for own in (layers["ENTROPY"], grades, kriged["OUTPUT"])
        ],
        "errors": [feature["error"] for feature in kriged["CROSS_VALIDATION"].getFeatures()],
    }


def jobs(folder):
    """Each job of jobs.json on layers of the project, with every output that it can make."""
    import processing

    def opened(value, kind):
        if isinstance(value, list):
            return [opened(item, kind) for item in value]
        return add((qgs.QgsVectorLayer if kind == "source" else qgs.QgsRasterLayer)(value, "in"))

    def look(value):
        layer = qgs.QgsProcessingUtils.mapLayerFromString(value, context, False)
        if isinstance(layer, qgs.QgsVectorLayer):
            return {"features": layer.featureCount()}
        if layer is None:
            return {"file": value}
        ramp = layer.renderer()
        if ramp.type() != "singlebandpseudocolor":
            return {"renderer": ramp.type()}
        return {"ramp": [ramp.classificationMin(), ramp.classificationMax()], "name": layer.name()}

    context, facts = qgs.QgsProcessingContext(), {}
    context.setProject(qgs.QgsProject.instance())
    for name, given in json.loads((folder / "jobs.json").read_text()).items():
        algorithm = qgs.QgsApplication.processingRegistry().algorithmById(f"orecast:{name}")
        for key, value in given.items():
            if (kind := algorithm.parameterDefinition(key).type()) in LAYERS:
                given[key] = opened(value, kind)
        outputs = {p.name(): TEMPORARY for p in algorithm.destinationParameterDefinitions()}
        results = processing.runAndLoadResults(algorithm.id(), outputs | given)
        shown = [*outputs, "PLOT_PAGE"] if "PLOT" in outputs else outputs
        facts[name] = {key: look(results[key]) for key in shown if results.get(key)}
        facts[name]["figures"] = json.loads(results.get("RESULTS", "{}"))
    return facts


def save_model(folder):
    source, model = (
        qgs.QgsProcessingModelChildParameterSource,
        qgs.QgsProcessingModelAlgorithm("chain"),
    )
    model.addModelParameter(
        qgs.QgsProcessingParameterString("field"), qgs.QgsProcessingModelParameter("field")
    )

    def step(name, algorithm, values, final=None):
        child = qgs.QgsProcessingModelChildAlgorithm(f"orecast:{algorithm}")
        child.setChildId(name)
        child.setDescription(name)
        for key, value in values.items():
            child.addParameterSources(
                key, [value if isinstance(value, source) else source.fromStaticValue(value)]
            )
        if final:
            output = qgs.QgsProcessingModelOutput(final.lower(), final.lower())
            output.setChildId(name)
            output.setChildOutputName(final)
            child.setModelOutputs({final.lower(): output})
        model.addChildAlgorithm(child)

    field = source.fromModelParameter("field")
    step("weights", "decluster", {"SAMPLES": f"{MEUSE}|layername=samples", "VALUE": field})
    weighted = {"SAMPLES": source.fromChildOutput("weights", "OUTPUT"), "WEIGHT": "weight"}
    step("grades", "hosim", {**PATTERNS, **weighted, "VALUE": field, "CELL_SIZE": "100"})
    step("summary", "summarize", {"INPUT": source.fromChildOutput("grades", "OUTPUT")}, "ETYPE")
    model.updateDestinationParameters()
    return model.toFile(str(folder / "chain.model3"))


def models(folder):
    """Each shipped model as the designer opens, validates and saves it."""
    facts = {}
    for path in Path(os.environ["QGIS_PLUGINPATH"]).glob("orecast/*/models/*.model3"):
        model, saved = qgs.QgsProcessingModelAlgorithm(), qgs.QgsProcessingModelAlgorithm()
        opened = model.fromFile(str(path)) and model.toFile(str(folder / path.name))
        facts[path.stem] = {
            "saved": opened and saved.fromFile(str(folder / path.name)),
            "faults": model.validate()[1] + saved.validate()[1],
            "inputs": list(model.parameterComponents()),
        }
    return facts


def numbers_as_density(folder):
    model, saved = (
        qgs.QgsProcessingModelAlgorithm("old", "tests"),
        qgs.QgsProcessingModelAlgorithm(),
    )
    number = qgs.QgsProcessingParameterNumber("sg", "SG", qgs.QgsProcessingParameterNumber.Double)
    model.addModelParameter(number, qgs.QgsProcessingModelParameter("sg"))
    source = qgs.QgsProcessingModelChildParameterSource
    densities = {"typed": source.fromStaticValue(2.5), "linked": source.fromModelParameter("sg")}
    given = {"INPUT": str(folder / "grades.tif"), "CUTOFF": "0", "THICKNESS": 1}
    for name, density in densities.items():
        child = qgs.QgsProcessingModelChildAlgorithm("orecast:recovery")
        child.setChildId(name)
        child.addParameterSources("DENSITY", [density])
        for key, value in given.items():
            child.addParameterSources(key, [source.fromStaticValue(value)])
        model.addChildAlgorithm(child)
    model.toFile(str(folder / "old.model3"))
    saved.fromFile(str(folder / "old.model3"))
    made, _ = saved.run(
        {"sg": 3.5}, qgs.QgsProcessingContext(), qgs.QgsProcessingFeedback(), {}, False
    )
    results = {name: json.loads(made["CHILD_RESULTS"][name]["RESULTS"]) for name in densities}
    tonnes = {name: own["curve"][0]["tonnes"] for name, own in results.items()}
    return {"faults": saved.validate()[1], "tonnes": tonnes}


def two_workflows(folder):
    """In one context, and then in a model after a step of QGIS's own."""
    context, feedback = qgs.QgsProcessingContext(), qgs.QgsProcessingFeedback()
    given = {"SAMPLES": str(folder / "samples.csv"), "CELL_SIZE": "2", "REALIZATIONS": 2, "SEED": 1}
    given |= {"EFFORT": "fast", "OUTPUT": TEMPORARY, "REPORT": TEMPORARY}
    runs = [
        run("workflow_hosim", given | {"VALUE": name}, context=context, is_child_algorithm=True)
        for name in "VW"
    ]
    model = qgs.QgsProcessingModelAlgorithm("outer", "tests")
    source = qgs.QgsProcessingModelChildParameterSource.fromStaticValue
    steps = {"native:createdirectory": {"PATH": str(folder / "made")}}
    steps["orecast:workflow_hosim"] = given | {"VALUE": "V"}
    for number, (algorithm, values) in enumerate(steps.items()):
        child = qgs.QgsProcessingModelChildAlgorithm(algorithm)
        child.setChildId(f"step{number}")
        for name, value in values.items():
            child.addParameterSources(name, [source(value)])
        if number:
            earlier = qgs.QgsProcessingModelChildDependency("step0", "")
            child.setDependencies([earlier])
            output = qgs.QgsProcessingModelOutput("kept")
            output.setChildOutputName("REPORT")
            child.setModelOutputs({"kept": output})
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    outputs = {p.name(): str(folder / "kept.html") for p in model.destinationParameterDefinitions()}
    made, _ = model.run(outputs, qgs.QgsProcessingContext(), feedback, {}, False)
    runs.append(made["CHILD_RESULTS"]["step1"])
    return [json.loads(results["RESULTS"])["hosim"]["variables"] for results in runs]


def awkward_layers(folder):
    """What the engine gets of a rotated raster, rasters in containers, and a DXF given a CRS."""
    given = {"SAMPLES": str(folder / "samples.gpkg"), "VALUE": "V", "REALIZATIONS": 1, "SEED": 1}

    def figures(**more):
        return json.loads(run("sgs", given | more | {"OUTPUT": TEMPORARY})["RESULTS"])

    sources = {
        "rotated": str(folder / "rotated.tif"),
        "second": f"GPKG:{folder / 'two.gpkg'}:second",
        "zipped": f"/vsizip/{folder / 'zipped.zip'}/plain.tif",
    }
    layers = {name: add(qgs.QgsRasterLayer(source, name)) for name, source in sources.items()}
    layers["rotated"].setCrs(qgs.QgsCoordinateReferenceSystem("EPSG:32631"))
    facts = {name: figures(GRID=layer)["grid"] for name, layer in layers.items()}
    drawing = add(qgs.QgsVectorLayer(str(folder / "lode.dxf"), "lode"))
    drawing.setCrs(qgs.QgsCoordinateReferenceSystem("EPSG:32632"))
    return facts | {"solids": figures(DOMAINS=drawing, CELL_SIZE="10")["solids"]}


def in_a_company(folder):
    from orecast.processing_provider.settings import engine_folder, network_setting

    manager = qgs.QgsApplication.authManager()
    manager.setMasterPassword("made up", True)
    login = qgs.QgsAuthMethodConfig("Basic")
    login.setName("gate")
    login.setConfigMap({"username": "ana", "password": "p@ss"})
    manager.storeAuthenticationConfig(login)
    qgs.QgsSettings().setValue("proxy/authcfg", login.id())
    found = [network_setting(f"proxy/proxy{key}") for key in ("User", "Password")]
    qgs.QgsSettings().remove("proxy")
    profile = Path(qgs.QgsApplication.qgisSettingsDirPath())
    os.environ |= {"APPDATA": str(profile.parents[1]), "LOCALAPPDATA": str(folder)}
    return {"login": found, "engine": engine_folder().relative_to(folder).parts[-2:]}


def cancel(folder):
    watcher, context = Watcher(cancel=True), qgs.QgsProcessingContext()
    context.setProject(qgs.QgsProject.instance())
    output = qgs.QgsProcessingOutputLayerDefinition(
        str(folder / "out" / "old.tif"), context.project()
    )
    algorithm = qgs.QgsApplication.processingRegistry().algorithmById("orecast:hosim")
    algorithm.run({**PATTERNS, "REALIZATIONS": 100, "OUTPUT": output}, context, watcher)
    try:
        children = len(os.waitpid(-1, os.WNOHANG))
    except ChildProcessError:
        children = 0
    to_load = len(context.layersToLoadOnCompletion())
    return {"cancelled": watcher.isCanceled(), "to load": to_load, "children": children}


def main():
    application = qgs.QgsApplication([], True)
    application.initQgis()
    sys.path[:0] = [os.environ["QGIS_PLUGINPATH"], f"{application.pkgDataPath()}/python/plugins"]
    from processing.core.Processing import Processing

    import orecast

    Processing.initialize()
    PLUGINS.append(orecast.classFactory(None))
    PLUGINS[0].initGui()
    scene, folder = sys.argv[1], Path(sys.argv[2])
    facts = globals()[scene](folder)
    PLUGINS[0].unload()
    (folder / "scene.json").write_text(json.dumps(facts))
    os._exit(0)  # Tearing QGIS down from a script can crash, and tells us nothing.


if __name__ == "__main__":
    main()
