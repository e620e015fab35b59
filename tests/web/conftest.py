import subprocess
import sys

import pytest


@pytest.fixture(scope="module")
def address():
    command = [sys.executable, "-m", "construct", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield server.stdout.readline().split()[3]
        server.terminate()
