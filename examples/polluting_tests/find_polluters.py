"""Which tests, when they run first, make another one fail?

With a test's name on each line of tests.txt, the command line does the same:

    witenum list command tests.txt --up-to 2 --auto-masking --yes-output 'FAILED.*test_total' \\
        --run 'pytest -q {} shop_checks.py::test_total'
"""

import os
import subprocess
import sys
from pathlib import Path

import witenum
from witenum import problems

PYTEST = [sys.executable, "-m", "pytest", "-q"]
VICTIM = "shop_checks.py::test_total"


def main():
    os.chdir(Path(__file__).parent)
    # The suite needs no plugins, and pytest starts sooner without them.
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    collect = [*PYTEST, "--collect-only", "shop_checks.py"]
    lines = subprocess.run(collect, capture_output=True, text=True, check=True).stdout.splitlines()
    others = [line for line in lines if "::" in line and line != VICTIM]
    polluters = problems.command(
        others,
        [*PYTEST, "{}", VICTIM],
        up_to=2,
        # pytest exits with 1 whichever test fails, and only the victim's failure counts.
        yes_output=r"FAILED.*test_total",
        masking="auto",
        audit=12,  # This keeps the example quick. Leave it out on a real suite.
    )
    run = witenum.witnesses(polluters)
    for tests in run:
        print(" and ".join(tests))
    for test in run.masking:
        print(test, "cleans up")
    print(f"{run.oracle_calls} runs of pytest")


if __name__ == "__main__":
    main()
