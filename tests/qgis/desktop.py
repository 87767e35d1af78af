"""Run inside the QGIS desktop: press a dialog's buttons, and leave what happened in scene.json."""

import gc
import json
import os
import traceback
from pathlib import Path

import processing
from processing.core.ProcessingResults import resultsList
from qgis import core as qgs
from qgis.PyQt.QtCore import QObject, QTimer, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDialogButtonBox, QLabel, QProgressBar, QTextEdit, QToolBar
from qgis.utils import iface

FOLDER = Path(os.environ["SCENE_FOLDER"])
MEUSE = Path(os.environ["QGIS_CUSTOM_CONFIG_PATH"], "data", "meuse.gpkg")
BUTTONS = QDialogButtonBox.StandardButton


class Browser(QObject):
    """Stands in for the system's browser."""

    @pyqtSlot(QUrl)
    def open(self, address):
        self.page = address.toLocalFile()


def wait_until(condition):
    while not condition():
        QTest.qWait(20)


def press_run(dialog, cancel_when=None):
    """The names of the layers that the run added."""
    before = set(qgs.QgsProject.instance().mapLayers())
    dialog.runButton().click()
    if cancel_when:
        wait_until(lambda: cancel_when() or dialog.runButton().isEnabled())
        dialog.cancelButton().click()
    wait_until(dialog.runButton().isEnabled)
    layers = qgs.QgsProject.instance().mapLayers()
    return {layers[key].name(): layers[key] for key in layers.keys() - before}


def looks(layers):
    return {
        name: {
            "file": layer.source(),
            "ramp": [layer.renderer().classificationMin(), layer.renderer().classificationMax()],
        }
        for name, layer in layers.items()
    }


def play():
    samples, area = (qgs.QgsVectorLayer(f"{MEUSE}|layername={n}", n) for n in ("samples", "area"))
    qgs.QgsProject.instance().addMapLayers([samples, area])
    given = {"SAMPLES": samples, "VALUE": "zinc", "DOMAINS": area, "CELL_SIZE": "80", "SEED": 1}
    dialog = processing.createAlgorithmDialog("orecast:sgs", given)
    dialog.show()
    facts = {"first": looks(press_run(dialog)), "second": looks(press_run(dialog))}

    log = dialog.findChild(QTextEdit, "txtLog")
    bar = dialog.findChild(QProgressBar, "progressBar")
    dialog.setParameters({"CELL_SIZE": "10", "REALIZATIONS": 2000})
    facts["cancelled"] = looks(
        press_run(dialog, lambda: log.toPlainText().count("Simulating") > 2 and bar.value() > 0)
    )
    facts["log"] = log.toPlainText()

    browser = Browser()
    QDesktopServices.setUrlHandler("file", browser, "open")
    dialog.buttonBox().button(BUTTONS.Help).click()
    facts["help"] = Path(browser.page).read_text("utf-8")
    dialog.close()

    chain = processing.createAlgorithmDialog("orecast:workflow_hosim", given | {"REALIZATIONS": 3})
    chain.show()
    facts["workflow"] = looks(press_run(chain))
    plotted = processing.createAlgorithmDialog("orecast:variogram", given | {"VALUE": ["zinc"]})
    plotted.show()
    press_run(plotted)
    facts["viewer"] = {
        r.name: Path(r.filename).read_text("utf-8") for r in resultsList.getResults()
    }
    return facts | {"study": study(), "repeats": repeats()}


def study():
    """Tables and a point layer without a CRS, twice into one folder, and then the levels."""
    (project := qgs.QgsProject.instance()).clear()
    tables = {
        own.stem.upper(): qgs.QgsVectorLayer(str(own), own.stem) for own in FOLDER.glob("*.csv")
    }
    tables["COLLARS"] = qgs.QgsVectorLayer(str(FOLDER / "collars.gpkg"), "collars")
    project.addMapLayers(list(tables.values()))
    given = {"VALUE": "Zn_pct", "CUTOFF": "4", "DENSITY": 3.2, "METHOD": "sgs", "REALIZATIONS": 4}
    given |= {"SEED": 1, "OUTPUT": str(FOLDER / "lode")}
    dialog = processing.createAlgorithmDialog("orecast:study", tables | given)
    dialog.show()
    layers = press_run(dialog)
    again = processing.runAndLoadResults("orecast:study", tables | given | {"DENSITY": 3})
    groups = project.layerTreeRoot().findGroups()
    bar = iface.mainWindow().findChild(QToolBar, "OrecastLevels")
    rasters = [layers[name] for name in ("Mean grade", "Confidence classes")]
    iface.setActiveLayer(rasters[0])
    steps, (down, up) = [], bar.actions()[:2]
    for action in (up, up, down):
        action.trigger()
        shown = [own.bandName(own.renderer().band()) for own in rasters]
        steps.append([bar.findChild(QLabel).text(), *shown])
    iface.mapCanvas().zoomToFullExtent()
    QTest.qWait(500)
    iface.mainWindow().grab().save(str(FOLDER / "window.png"))  # For whoever looks into a failure.
    return {
        "groups": {own.name(): [node.name() for node in own.children()] for own in groups},
        "renderers": {name: layer.renderer().type() for name, layer in layers.items()},
        "with a crs": [name for name, layer in layers.items() if layer.crs().isValid()],
        "reports": {own.name: own.filename for own in resultsList.getResults()},
        "steps": steps,
        "bar": bar.isVisible(),
        "again": json.loads(again["RESULTS"])["model"]["steps"],
    }


def repeats():
    """Scripted runs without a CRS, which replace a loaded file by one of other bands."""
    project, output, seen = qgs.QgsProject.instance(), str(FOLDER / "again.tif"), []
    for name in ("deep", "flat", "rocks", "flat", "deep", "rocks"):
        source = project.addMapLayer(qgs.QgsRasterLayer(str(FOLDER / f"{name}.tif"), name))
        processing.runAndLoadResults("orecast:extract", {"INPUT": source, "OUTPUT": output})
        (layer,) = (own for own in project.mapLayers().values() if own.source() == output)
        seen.append([layer.bandCount(), layer.renderer().type()])
        project.removeMapLayer(source)
        gc.collect()
        QTest.qWait(100)
    project.clear()
    QTest.qWait(100)
    return seen


def main():
    try:
        (FOLDER / "scene.json").write_text(json.dumps(play()))
    except Exception:
        os.write(2, traceback.format_exc().encode())
    os._exit(0)


QTimer.singleShot(0, main)
