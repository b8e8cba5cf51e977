"""No output destroys an input, and no finished result is lost on the way to its file."""

import contextlib
import os
import signal
import stat
from pathlib import Path

import pytest

from support import jobs, oracle
from support.commands import python, run, shell, started

GRAPH = "a b\nb c\nc a\nc d\n"
CLIQUES = "a b c\nc d\n"
SAVED = "# parmce graph 1\na b\na c\nb c\nc d\n"
WRITERS = [("enumerate g.txt --sorted -o", CLIQUES), ("incremental g.txt --save-graph", SAVED)]
needs_proc = pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="needs /proc")


@pytest.fixture(autouse=True)
def in_a_folder_with_a_graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g.txt").write_text(GRAPH)


def contents():
    return {str(path): path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def once_it_is_read(pipe):
    def opened():
        with contextlib.suppress(OSError):
            return os.open(pipe, os.O_WRONLY | os.O_NONBLOCK)

    return open(jobs.wait_until(opened), "w")


@pytest.mark.parametrize(
    "script",
    [
        "parmce incremental -o g.txt < g.txt",
        "parmce incremental g.txt -o hard.txt",
        "parmce incremental g.txt --save-graph g.txt",
        "parmce incremental --save-graph soft.txt < g.txt",
        "parmce incremental g.txt >> g.txt",
        "parmce incremental --initial g.txt -o soft.txt",
        "parmce incremental g.txt --initial g.txt --save-graph g.txt",
        "parmce incremental g.txt -o new --save-graph here/new",
        "parmce incremental g.txt -o new --save-graph dangling",
        "parmce incremental g.txt --save-graph old.png >> old.png",
        "parmce incremental g.txt --count --save-graph new.png --plot new.png",
        "parmce incremental g.txt --count --initial old.png --plot old.png",
        "parmce count g.txt -o g.txt",
        "parmce count soft.txt -o here/hard.txt",
        "parmce count /dev/stdin -o g.txt < g.txt",
        "parmce count g.txt -o /dev/fd/3 3>> g.txt",
        "parmce count g.txt -o g.txt --resume new",
        "parmce count g.txt --by size --plot new.png -o new.png",
        "parmce count g.txt --by size --plot old.png >> old.png",
        "parmce enumerate -o g.txt < hard.txt",
        "parmce enumerate g.txt --resume new -o new/parts.bin",
        "parmce profile old.png --plot ./old.png",
    ],
)
def test_a_collision_is_refused_before_anything_is_written(script):
    shell("ln g.txt hard.txt; ln -s g.txt soft.txt; ln -s . here; ln -s new dangling")
    shell("cp g.txt old.png")
    before = contents()
    assert "would overwrite" in shell(script, status=2).stderr
    assert contents() == before


def test_what_is_no_collision_stays_allowed():
    shell("""
        touch saved
        parmce incremental g.txt --initial saved --save-graph saved > /dev/null
        echo "d e" | parmce incremental --initial saved --save-graph saved > /dev/null
        parmce incremental /dev/null -o /dev/null --save-graph /dev/null
        echo "x y" | parmce incremental --save-graph - > both.txt
        parmce count g.txt --resume state -o state/count.txt
    """)
    assert Path("saved").read_text() == SAVED + "d e\n"
    assert Path("both.txt").read_text() == "+ x y\n# batch 1\n# parmce graph 1\nx y\n"
    assert Path("state/count.txt").read_text() == "2\n"


@pytest.mark.parametrize(
    "name", ["/dev/stdout", "/dev/fd/1", "link", pytest.param("/proc/self/fd/1", marks=needs_proc)]
)
@pytest.mark.parametrize("command", ["count", "incremental --min-size 9"])
def test_a_descriptor_is_written_where_it_stands(command, name):
    shell(f"ln -s /dev/stdout link; {{ echo a; parmce {command} g.txt -o {name}; echo b; }} > f")
    assert Path("f").read_text() == f"a\n{'2' if command == 'count' else '# batch 1'}\nb\n"


@pytest.mark.parametrize("output", [">&-", "-o /dev/fd/3 3>&-"])
def test_a_closed_descriptor_is_not_taken_for_a_file_of_our_own(output):
    assert "cannot write" in shell(f"parmce count g.txt --resume state {output}", status=1).stderr
    assert list(contents()) == ["g.txt"]


@pytest.mark.parametrize("name", ["nodir/", "nodir/.", "nodir/../new", "g.txt/", ".", ""])
@pytest.mark.parametrize("command", ["count g.txt -o", "incremental g.txt --save-graph"])
def test_a_name_that_is_no_file_is_an_error(command, name):
    done = run(*command.split(), name, status=1)
    assert (done.stdout, "cannot write" in done.stderr) == ("", True)
    assert contents() == {"g.txt": GRAPH.encode()}


@needs_proc
def test_a_file_that_is_reached_through_proc_is_replaced():
    Path("x").write_text("older\n")
    run("count", "g.txt", "-o", "/proc/self/cwd/x")
    assert Path("x").read_text() == "2\n"


@pytest.mark.skipif(os.geteuid() != 0, reason="needs root, to give a file away")
@pytest.mark.parametrize(("command", "expected"), WRITERS)
def test_a_replaced_file_keeps_its_owner(command, expected):
    shell(f"touch out; chown 1234:5678 out; chmod 640 out; parmce {command} out")
    status = os.stat("out")
    assert (status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode)) == (1234, 5678, 0o640)
    assert Path("out").read_text() == expected


@pytest.mark.parametrize(("command", "expected"), WRITERS)
@pytest.mark.parametrize("older", ["short", "long" * 100])
@pytest.mark.parametrize("folder", ["rw", "ro"])
def test_a_file_that_is_mounted_alone_is_written_in_place(
    own_mounts, command, expected, older, folder
):
    Path("host").write_text(older)
    script = f"""
        mkdir box tmp; touch box/out
        mount --bind -o {folder} box box; mount --bind host box/out
        TMPDIR=tmp parmce {command} box/out
    """
    shell(script, prefix=own_mounts)
    assert Path("host").read_text() == expected
    assert set(contents()) == {"g.txt", "host", "box", "box/out", "tmp"}


@pytest.mark.parametrize(("command", "expected"), WRITERS)
def test_another_users_file_in_a_sticky_folder_is_written_in_place(another_user, command, expected):
    shell("mkdir -m 1777 sticky; echo older > sticky/out; chmod 666 sticky/out")
    run(*command.split(), "sticky/out", prefix=another_user)
    assert (os.listdir("sticky"), Path("sticky/out").read_text()) == (["out"], expected)
    assert os.stat("sticky/out").st_uid == os.geteuid()


def test_a_result_with_no_room_in_place_is_kept_and_so_is_the_older_file(own_mounts):
    jobs.save(oracle.moon_moser(8), Path("mm.txt"))
    script = """
        mkdir small; mount -t tmpfs -o size=16k none small
        echo older > small/out; touch out; mount --bind small/out out
        parmce enumerate mm.txt -o out || echo $?; cat out
    """
    done = shell(script, prefix=own_mounts)
    assert done.stdout == "1\nolder\n"
    kept = Path(done.stderr.split("the whole result is in ")[1].strip())
    assert sorted(kept.read_text().splitlines()) == jobs.moon_moser_lines(8)


@pytest.mark.parametrize("change", ["mkdir box/out", "rm -r box"])
def test_a_result_whose_place_has_gone_is_kept(change):
    shell("mkdir box tmp; mkfifo rows")
    environment = {**os.environ, "TMPDIR": "tmp"}
    with started("enumerate", "rows", "--sorted", "-o", "box/out", env=environment) as process:
        with once_it_is_read("rows") as rows:  # The output is open by now.
            shell(change)
            rows.write(GRAPH)
        message = process.communicate(timeout=jobs.PATIENCE)[1].decode()
    assert process.returncode == 1
    assert Path(message.split("the whole result is in ")[1].strip()).read_text() == CLIQUES


def test_a_plot_that_fails_does_not_cost_the_table():
    pytest.importorskip("matplotlib")
    shell("ln -s /dev/full full.png; parmce count g.txt --by size --plot full.png -o out", status=1)
    assert Path("out").read_text() == "2\t1\n3\t1\n"


def test_a_killed_run_leaves_no_partial_file():
    try:
        os.close(os.open(".", os.O_TMPFILE | os.O_RDWR))
    except (AttributeError, OSError):
        pytest.skip("needs a file system with nameless files")
    os.mkfifo("rows")
    with started("enumerate", "rows", "-o", "out") as process, once_it_is_read("rows"):
        process.kill()
        assert process.wait(jobs.PATIENCE) == -signal.SIGKILL
    assert set(contents()) == {"g.txt", "rows"}


def test_without_nameless_files_the_partial_one_is_renamed_or_removed():
    script = "import os, parmce.cli; vars(os).pop('O_TMPFILE', None); parmce.cli.main()"
    python(script, "enumerate", "g.txt", "--sorted", "-o", "out")
    with pytest.raises(AssertionError, match="absent"):
        python(script, "enumerate", "absent", "-o", "out")
    assert contents() == {"g.txt": GRAPH.encode(), "out": CLIQUES.encode()}


SHOWING_SYNCS = """if True:
    import os, parmce.cli
    fsync, replace = os.fsync, os.replace
    os.fsync = lambda file: (print(os.fstat(file).st_ino), fsync(file))
    os.replace = lambda *names: (print("renamed"), replace(*names))
    parmce.cli.main()
"""


def test_a_result_reaches_the_disk_before_it_replaces_an_older_file():
    Path("out").write_text("older\n")
    events = python(SHOWING_SYNCS, "enumerate", "g.txt", "-o", "out")
    assert events == [str(os.stat("out").st_ino), "renamed"]


def test_the_output_then_the_saved_graph_then_its_name_reach_the_disk():
    os.mkdir("box")
    events = python(SHOWING_SYNCS, "incremental", "g.txt", "-o", "out", "--save-graph", "box/saved")
    out, here, saved, box = (str(os.stat(name).st_ino) for name in ("out", ".", "box/saved", "box"))
    assert events == [out, here, saved, "renamed", box]
