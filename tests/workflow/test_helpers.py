import os
import pickle
import subprocess
import sys

import pytest
from filelock import FileLock

import reportgen
from tests.support import EXAMPLES, INPUTS, ROOT, write_files

PARENT = """
import os, sys, time
from filelock import FileLock
from reportgen.workflow.helpers import Helpers

def hold(path):
    global lock
    (lock := FileLock(path)).acquire()
    return os.getpid()

if __name__ == "__main__":
    helpers = Helpers(1)
    print(helpers.start(hold, sys.argv[1])(), flush=True)
    time.sleep(120)
"""


def test_a_helper_ends_when_its_parent_is_killed(tmp_path):
    """The system frees a lock when its holder ends."""
    lock = FileLock(tmp_path / "lock")
    script = write_files(tmp_path, {"parent.py": PARENT}) / "parent.py"
    command, environment = [sys.executable, script, lock.lock_file], os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        helper = int(parent.stdout.readline())
        parent.kill()
    try:
        with lock.acquire(timeout=30):
            assert lock.is_locked
    except TimeoutError:
        os.kill(helper, 9)
        raise


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_case_can_be_sent_to_a_helper(example):
    case = reportgen.load(INPUTS / example)
    result = reportgen.calculate(case)
    sent_case, sent_result = pickle.loads(pickle.dumps((case, result)))
    assert (sent_case.checksums, sent_result.to_json()) == (case.checksums, result.to_json())
