"""Help, the version, completion, and what a terminal is shown."""

import contextlib
import os
import pty
import re
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import parmce
from parmce import _core
from parmce.cli import parmce as group
from support.commands import PARMCE, run

GRAPH = "1 2\n2 3\n3 1\n3 4\n4 5\n"


def on_a_terminal(*arguments, stdin=GRAPH):
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [*PARMCE, *arguments],
        stdin=subprocess.PIPE,
        stdout=theirs,
        stderr=theirs,
        env={**os.environ, "NO_COLOR": "1", "TERM": "xterm-256color"},
    ) as process:
        os.close(theirs)
        process.communicate(stdin.encode(), timeout=60)
    shown = b""
    with contextlib.suppress(OSError):  # Linux ends a terminal with an error.
        while data := os.read(ours, 4096):
            shown += data
    os.close(ours)
    return shown.decode()


@pytest.mark.parametrize("name", ["", *group.commands])
def test_help_has_examples_whose_options_exist(name):
    text = run(*name.split(), "-h").stdout
    examples = re.findall(
        r"\bparmce (\w+)([^|\n]*)", text.partition("Examples:")[2].split("\n\n")[0]
    )
    assert examples
    for command, arguments in examples:
        options = {o for p in group.commands[command].params for o in p.opts + p.secondary_opts}
        used = {word for word in arguments.split() if re.match("--?[a-z]", word)}
        assert used <= {*options, "--help"}


def test_the_version_names_tbb_and_the_kernel():
    shown = run("--version", env={**os.environ, "PARMCE_KERNEL": "portable"}).stdout
    assert shown == f"parmce {parmce.__version__} (oneTBB {_core.tbb_version()}, kernel portable)\n"
    refused = run("--version", env={**os.environ, "PARMCE_KERNEL": "abacus"}, status=1)
    assert "abacus" in refused.stderr


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("enu", "enumerate"), ("count --min-s", "--min-size"), ("count --by e", "edge")],
)
def test_completion_in_bash(typed, offered):
    script = f"""
        PATH={shlex.quote(str(Path(sys.executable).parent))}:$PATH
        eval "$(_PARMCE_COMPLETE=bash_source parmce)"
        COMP_WORDS=(parmce {typed}) COMP_CWORD={len(typed.split())}
        _parmce_completion parmce
        echo "${{COMPREPLY[@]}}"
    """
    assert subprocess.check_output(["bash", "-c", script], text=True).split() == [offered]


@pytest.mark.parametrize("shell", ["zsh", "fish"])
def test_completion_has_a_script_for_other_shells(shell):
    environment = {**os.environ, "_PARMCE_COMPLETE": f"{shell}_source"}
    assert "_PARMCE_COMPLETE" in run(env=environment).stdout


def test_sizes_have_bars_on_a_terminal_only(tmp_path):
    rows = on_a_terminal("count", "--by", "size", "-q").splitlines()
    assert rows == [f"2\t2  {'#' * 60}", f"3\t1  {'#' * 30}"]
    assert run("count", "--by", "size", stdin=GRAPH).stdout == "2\t2\n3\t1\n"
    on_a_terminal("count", "--by", "size", "-o", tmp_path / "sizes")
    assert (tmp_path / "sizes").read_text() == "2\t2\n3\t1\n"


@pytest.mark.parametrize("arguments", ["--version", "count --by size --progress", "count --oops"])
def test_a_terminal_gets_no_escape_codes(arguments):
    shown = on_a_terminal(*arguments.split())
    assert shown
    assert "\x1b" not in shown


CODES = "\x1bc\x07\x9b"  # The first two reset a terminal.
ESCAPED = r"\x1bc\x07\x9b"


@pytest.mark.parametrize(
    ("arguments", "stdin"),
    [
        ("count two.zip", ""),
        (f"count absent{CODES}", ""),
        (f"count -o x{CODES}.xlsx", ""),
        (f"count a b{CODES}", ""),
        ("count --columns from,to", f"source,target,{CODES}\na,b,1\n"),
        ("enumerate", f"a b{CODES}\n"),
        ("count --by vertex", f"a b{CODES}\n"),
        ("incremental --save-graph -", f"a b{CODES}\n"),
    ],
)
def test_users_text_does_not_command_a_terminal(arguments, stdin, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with zipfile.ZipFile("two.zip", "w") as archive:
        for name in ("one.txt", f"two{CODES}.txt"):
            archive.writestr(name, GRAPH)
    shown = on_a_terminal(*arguments.split(" "), stdin=stdin)
    assert ESCAPED in shown
    assert not set(shown) & set("\x1b\x07\x9b")


def test_a_pipe_gets_a_label_as_it_is():
    assert run("enumerate", stdin=f"a b{CODES}\n").stdout == f"a b{CODES}\n"


def test_an_error_in_python_is_safe_to_print():
    with pytest.raises(parmce.Error, match=re.escape(ESCAPED)):
        parmce.read_graph(f"absent{CODES}")


@pytest.mark.parametrize("name", ["", *group.commands])
def test_no_example_splits_the_output_at_blanks(name):
    """A label may hold any."""
    assert not re.search(r"\| *(sort|cut|awk)\b", run(*name.split(), "--help").stdout)
