"""Running the real command, and Python, in processes of their own."""

import contextlib
import importlib
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

PARMCE = [sys.executable, "-m", "parmce"]


def run(*arguments, stdin="", status=0, prefix=(), **options):
    """Run `parmce ARGUMENTS`, check its exit status, and return it with its output as text."""
    return _checked([*prefix, *PARMCE, *map(str, arguments)], stdin, status, options)


def stats_of(done):
    return json.loads(done.stderr.splitlines()[-1])


def shell(script, *, status=0, prefix=(), **options):
    """The same for a script of bash, in which `parmce` is the command under test."""
    command = f'parmce() {{ {shlex.join(PARMCE)} "$@"; }}'
    return _checked([*prefix, "bash", "-ec", f"{command}\n{script}"], "", status, options)


def python(code, *arguments, prefix=(), **variables):
    """Run Python, which can import `support`. Returns the words that it prints."""
    return run_python("-c", code, *arguments, prefix=prefix, **variables).stdout.split()


def run_python(*arguments, prefix=(), **variables):
    path = os.pathsep.join([str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH", "")])
    environment = {**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1", **variables}
    return _checked([*prefix, sys.executable, *map(str, arguments)], "", 0, {"env": environment})


def _checked(command, stdin, status, options):
    done = subprocess.run(
        command,
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        timeout=300,
        check=False,
        **options,
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status or status is None, done.stderr
    assert "Traceback" not in done.stderr
    return done


@contextlib.contextmanager
def started(*arguments, command=PARMCE, **options):
    """`parmce ARGUMENTS` under way, with its output on pipes. It is killed at the end."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    with subprocess.Popen([*command, *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def live(*arguments, **options):
    """`parmce incremental ARGUMENTS` under way, reading a pipe."""
    return started("incremental", *arguments, stdin=subprocess.PIPE, bufsize=0, **options)


def under(*limits):
    """A command prefix that sets each of `limits`, such as "-s 512", with ulimit."""
    return ["bash", "-ec", "".join(f"ulimit {limit}; " for limit in limits) + 'exec "$@"', "bash"]


def parmce_with(module, **constants):
    """The command, with constants of one of its modules changed. They must exist."""
    for name in constants:
        getattr(importlib.import_module(module), name)
    script = f"import {module} as m, parmce.cli; vars(m).update({constants!r}); parmce.cli.main()"
    return [sys.executable, "-c", script]
