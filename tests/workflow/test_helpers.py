import os
import subprocess
import sys

from filelock import FileLock

from tests.support import ROOT, write_files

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
