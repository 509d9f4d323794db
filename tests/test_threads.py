import os
import subprocess
import sys

SCRIPT = """
from threadpoolctl import threadpool_info, threadpool_limits
from loftsman.threads import one_thread

def counts():
    import scipy.optimize
    return {library["num_threads"] for library in threadpool_info()}

with one_thread():
    inside = counts()
with threadpool_limits(2):
    with one_thread():
        pass
    print(inside, counts())
"""


def test_the_limit_reaches_a_blas_that_is_imported_later_and_is_lifted_afterwards():
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2", "OMP_NUM_THREADS": "2"}
    done = subprocess.run([sys.executable, "-c", SCRIPT], env=environment, capture_output=True, text=True)
    assert done.stdout.strip() in ("{1} {2}", "set() set()")  # macOS's own BLAS cannot be limited
