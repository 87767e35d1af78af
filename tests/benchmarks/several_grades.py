"""Study one grade of a real iron deposit, and then five, from the command line.

    python tests/benchmarks/several_grades.py

Five may take three times as long as one, and 4 GB. The data are in the folder that
ORECAST_TEST_DATA names.
"""

import sys
import tempfile
from pathlib import Path

from _measure import whole_command

from support import outside_data

TABLES = {"collars": "Collar", "surveys": "Survey", "intervals": "Assays", "lithology": "Assays"}
UNITS = {"Fe": "%", "S": "%", "Cu": "ppm", "Al": "%", "Ca": "%"}
TIMES, GIGABYTES = 3, 4

if __name__ == "__main__":
    given = {flag: outside_data("magnetite") / f"{name}.csv" for flag, name in TABLES.items()}
    given |= {"cutoff": 30, "density": 3.5, "seed": 1}
    runs = []
    with tempfile.TemporaryDirectory() as scratch:
        for count in (1, len(UNITS)):
            value, units = (",".join(list(own)[:count]) for own in (UNITS, UNITS.values()))
            output = Path(scratch, str(count))
            runs.append(
                whole_command("study", **given, value=value, grade_unit=units, output=output)
            )
            print(f"{value:<15}{runs[-1]}, {runs[-1].result['verdict']}", flush=True)
    one, five = runs
    print(f"Five take {five.seconds / one.seconds:.2f} times as long as one.")
    sys.exit(int(five.seconds > TIMES * one.seconds or five.gigabytes > GIGABYTES))
