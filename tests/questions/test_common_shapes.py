"""A new option or question reaches every place through the common shapes, or fails loudly."""

import dataclasses
import inspect
import json
import pickle
import re

import pytest

import parmce
from parmce._api.jobs import job_for
from parmce._options import OF_FRAMES, STATIC, checked
from parmce._questions import SplittableQuestion
from parmce._questions.count import CountQuestion
from parmce._questions.profile import ProfileQuestion
from parmce._questions.query import Query
from parmce.cli import COMMANDS
from parmce.cli import parmce as command
from parmce.cli.flags import in_flags
from support import oracle
from support.commands import run

EDGES = oracle.random_graph(40, 0.5, 1)
FIELDS = set(Query.__annotations__)
ON_A_QUERY = ["cliques", "clique_batches", "estimate", *(n for n in parmce.__all__ if "count" in n)]


def ask(question, **options):
    with job_for({"graph": EDGES, **options}) as job:
        return job.ask(question)


def keywords_of(function):
    parameters = inspect.signature(function).parameters.values()
    assert not any(each.kind is each.VAR_KEYWORD for each in parameters)
    return {each.name: each for each in parameters if each.kind is each.KEYWORD_ONLY}


@pytest.mark.parametrize("name", ON_A_QUERY)
def test_every_function_takes_the_shared_keywords_alike(name):
    shared = keywords_of(parmce.count)
    del shared["visit"]
    others = {*OF_FRAMES, "threads", "time_limit", "resume", "scheduler"} - {"edge_weights"}
    assert set(shared) == FIELDS | others
    assert {key: keywords_of(getattr(parmce, name))[key] for key in shared} == shared


@pytest.mark.parametrize(
    ("function", "name"),
    [
        (parmce.count, "count"),
        (parmce.estimate, "count"),
        (parmce.cliques, "enumerate"),
        (parmce.read_graph, "enumerate"),
        (parmce.communities, "communities"),
        (parmce.changes, "incremental"),
    ],
)
def test_every_keyword_is_an_option_and_is_spelled_as_one(function, name):
    flags = {option.name: option.opts[-1] for option in command.commands[name].params}
    keywords = keywords_of(function).keys() - {
        "edge_weights"
    }  # In the command, --score keeps them.
    assert {key: in_flags(f"`{key}`") for key in keywords}.items() <= flags.items()


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ("`header=False` or `header=True`", "--no-header or --header"),
        ("`columns=(2, 3)`, `k`", "--columns 2,3, -k"),
        (
            "`format='matrix'` `missing=''` `delimiter=','`",
            "--format matrix --missing '' --delimiter ','",
        ),
        ("`ulimit -v` `space` 'min_size=3'", "`ulimit -v` `space` 'min_size=3'"),
    ],
)
def test_the_command_spells_keywords_as_flags(keywords, flags):
    assert in_flags(keywords) == flags


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_is_in_a_section_of_the_help(name):
    shown = run(name, "--help").stdout.partition("\nOptions:\n")[2]
    flags = [option.opts[-1] for option in command.commands[name].params if option.name != "source"]
    assert [flag for flag in flags if not re.search(rf"(?m)^  (-\w, )?{flag}\b", shown)] == []
    assert shown.index("--threads") < shown.index("--delimiter")


@pytest.mark.parametrize("function", [parmce.count, parmce.cliques])
def test_an_unknown_keyword_is_refused(function):
    with pytest.raises(TypeError, match="minsize"):
        function(EDGES, minsize=3)


def test_options_are_the_same_however_they_are_spelled():
    one = {"min_size": None, "max_size": 2**70, "containing": "a", "largest": 1, "shard": "2/3"}
    same = {"min_size": 0, "containing": iter(["a"]), "largest": True, "shard": [2, 3]}
    expected = {"containing": ("a",), "largest": True, "shard": (2, 3)}
    assert checked(one, STATIC) == checked({**same, "algorithm": "parmce"}, STATIC) == expected
    assert vars(pickle.loads(pickle.dumps(Query.of(expected)))) == expected


class LaterQuery(Query):
    novel: bool = False


def test_an_option_that_the_extension_does_not_know_is_not_dropped():
    job = job_for({"graph": EDGES})
    job.query = LaterQuery.of({"novel": True, "min_size": 3})
    with pytest.raises(TypeError, match="novel"):
        job.ask(CountQuestion())


def test_a_later_option_is_stored_only_where_it_is_given():
    assert LaterQuery.of({}).to_json() == {}
    assert LaterQuery.of({"novel": True}).to_json() == {"novel": True}


@dataclasses.dataclass(frozen=True)
class Members:
    cliques: int
    members: int
    complete: bool = True


class MembersQuestion(SplittableQuestion):
    """The sum of the cliques' sizes: a question that parmce has never heard of."""

    def answer(self, run):
        counts = CountQuestion("size").answer(run)
        return Members(counts.cliques, sum(size * n for size, n in counts.by_size.items()))

    def encode(self, run, write):
        answer = self.answer(run)
        write(b"%d" % answer.members)
        return answer.cliques

    def merge(self, run, parts):
        parts = list(filter(None, parts))
        return Members(sum(p.cliques for p in parts), sum(int(p.payload) for p in parts))

    def to_json(self):
        return {"command": "members"}


def test_a_new_question_runs_whole_in_shards_and_in_a_folder(tmp_path):
    cliques = oracle.maximal_cliques(EDGES)
    expected = Members(len(cliques), sum(map(len, cliques)))
    assert ask(MembersQuestion()) == expected
    shards = [ask(MembersQuestion(), shard=(i, 3)) for i in (1, 2, 3)]
    assert sum(shard.members for shard in shards) == expected.members
    for _ in range(2):
        assert ask(MembersQuestion(), resume=tmp_path) == expected
    assert json.loads((tmp_path / "parmce-job.json").read_text())["options"]["command"] == "members"
    with pytest.raises(parmce.Error, match="other options"):
        ask(CountQuestion(), resume=tmp_path)


def test_a_new_question_runs_on_dask():
    pytest.importorskip("distributed")
    assert ask(MembersQuestion(), scheduler="local") == ask(MembersQuestion())


def test_a_question_that_cannot_be_split_is_not(tmp_path):
    for options in [{"shard": (1, 2)}, {"resume": tmp_path}]:
        with pytest.raises(parmce.Error, match="one whole run"):
            ask(ProfileQuestion(), **options)
