"""Run the benchmarks of this folder, each in a process of its own.

    python tests/benchmarks [--quick] [NAME ...]

Without names it runs `headline`, and with `all` every one. `--quick` goes to those that have a
small mode, whose timings mean little. The status is 1 if any misses its target.
"""

import argparse
import subprocess
import sys
from pathlib import Path

FILES = {path.stem: path for path in sorted(Path(__file__).parent.glob("[!_]*.py"))}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(FILES))
    parser.add_argument("--quick", action="store_true", help="small sizes, where there are any")
    options = parser.parse_args()
    if unknown := sorted(set(options.names) - {"all", *FILES}):
        parser.error(f"there is no benchmark {', '.join(unknown)}. Choose from {', '.join(FILES)}.")
    failed = []
    for name in FILES if "all" in options.names else options.names or ["headline"]:
        print(f"\n== {name}", flush=True)
        flags = ["--quick"] * (options.quick and "--quick" in FILES[name].read_text("utf-8"))
        if subprocess.run([sys.executable, FILES[name], *flags], check=False).returncode:
            failed.append(name)
    print(f"\nFailed: {', '.join(failed)}." if failed else "\nAll passed.")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
