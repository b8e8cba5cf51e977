"""A new option or question reaches every place through the common shapes, or fails loudly."""

import dataclasses
import inspect
import json
import pickle
import re

import pytest

import parmce
from parmce._execution import Execution
from parmce._questions import SplittableQuestion
from parmce._questions.count import CountQuestion
from parmce._questions.profile import ProfileQuestion
from parmce._questions.query import Query, QueryKeywords
from parmce.cli import COMMANDS
from parmce.cli import parmce as command
from support import oracle
from support.commands import run

EDGES = oracle.random_graph(40, 0.5, 1)
FIELDS = {field.name for field in dataclasses.fields(Query)}


def ask(question, query=None, **where):
    with Execution(query or Query(), **where) as execution:
        return execution.job(parmce.Graph(EDGES)).ask(question)


def test_every_field_of_a_query_is_a_keyword_and_an_option():
    assert set(QueryKeywords.__annotations__) == FIELDS
    assert set(inspect.signature(parmce.count).parameters) >= FIELDS
    for name in ("count", "enumerate"):
        assert {option.name for option in command.commands[name].params} >= FIELDS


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


def test_a_query_is_one_value_however_it_is_spelled():
    query = Query(min_size=None, max_size=2**70, containing="a", largest=1, shard="2/3")
    same = Query(min_size=0, containing=iter(["a"]), largest=True, shard=[2, 3])
    assert query == same == pickle.loads(pickle.dumps(query))
    with pytest.raises(dataclasses.FrozenInstanceError):
        query.largest = False


@dataclasses.dataclass(frozen=True, kw_only=True)
class LaterQuery(Query):
    novel: bool = False


def test_an_option_that_the_extension_does_not_know_is_not_dropped():
    with pytest.raises(TypeError, match="novel"):
        ask(CountQuestion(), LaterQuery())


def test_a_later_option_is_stored_only_where_it_is_given():
    assert LaterQuery().to_json() == Query().to_json()
    assert LaterQuery(novel=True).to_json() == Query().to_json() | {"novel": True}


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
    shards = [ask(MembersQuestion(), Query(shard=(i, 3))) for i in (1, 2, 3)]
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
    for query, where in [(Query(shard=(1, 2)), {}), (Query(), {"resume": tmp_path})]:
        with pytest.raises(parmce.Error, match="one whole run"):
            ask(ProfileQuestion(), query, **where)
