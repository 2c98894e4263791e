"""A model of run folders: any sequence of commands and accidents, against what must then hold.

The model knows a folder only by its bytes. A chunk is sound if it is, byte for byte, that of an
undisturbed run by one of two versions of the code, which give the same records. The chunks are
real, but each is computed once, and in this process.
"""

import json
import re
import shutil
import tempfile
from contextlib import chdir
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from tests.support import LONGER, cli
from tests.verify.folders import changed_code, files, in_this_process, without_sources
from verify.storage.files import digest

JOBS = {
    "sweep": ["sweep", "--method", "shortest", "--min-length", 2],
    "census": ["discard", "--letters", 3, "--min-length", 2],
}
LENGTHS = [4, 3, 2]
WHOLE = "1/1"
CODES = ["first", "second"]
FAULTS = {"fails": {"failures": 1}, "differs": {"sampled": 99}}  # of a third version
FIRST_SHARD = {"all": WHOLE, "one": "1/2", "two": "2/2", "other": WHOLE}
GARBLES = {
    "cut": lambda data: data[: len(data) // 2],
    "emptied": lambda data: b"",
    "zeroed": lambda data: bytes(len(data)),
    "middle": lambda data: data[: len(data) // 2] + b"\x7f" + data[len(data) // 2 + 1 :],
    "first byte": lambda data: b"x" + data[1:],
}
OTHER_NAMES = ["notes.txt", "thesis.partial", "chunks/mine.json"]

folders = st.sampled_from(list(FIRST_SHARD))
stops = st.none() | st.sampled_from([0, 1, 2, 5, 8, 11])  # the chunks stored before a Ctrl-C
places = st.integers(0, 14)  # of a file in a folder, or of a chunk in a run


class Run(NamedTuple):
    length: int
    shard: str = WHOLE


class Result(NamedTuple):
    text: bytes
    verified: bool
    chunks: set


def command(job, run, out):
    return [*JOBS[job], "--jobs", 1, "--max-length", run.length, "--shard", run.shard, "--out", out]


@cache
def undisturbed(job, run, seed=0, code=CODES[0]):
    """Return the files of a run in a new folder."""
    with tempfile.TemporaryDirectory() as folder, in_this_process([]), changed_code(code):
        assert cli(*command(job, run, folder), "--seed", seed).exit_code == 0
        return files(Path(folder))


def chunks_of(job, run):
    return {name for name in undisturbed(job, run) if name.startswith("chunks/")}


class RunFolders(RuleBasedStateMachine):
    def __init__(self, job):
        super().__init__()
        self.job, self.root = job, Path(tempfile.mkdtemp())
        self.genuine = {x: undisturbed(job, Run(4))[x] for x in chunks_of(job, Run(4))}
        self.code = CODES[0]
        self.runs = {}  # the last run that each folder accepted
        self.results = {}  # what that run concluded
        self.foreign = {name: {} for name in FIRST_SHARD}  # files that no command may touch
        self.later = {name: set() for name in FIRST_SHARD}  # those that a later release wrote

    def teardown(self):
        shutil.rmtree(self.root)

    def expect(self, condition, what):
        assert condition, what

    # What the model knows of a folder.

    def sound(self, name):
        return set().union(*(self.made_by(code, name) for code in CODES))

    def made_by(self, code, name):
        same = files(self.root / name).items() & undisturbed(self.job, Run(4), 0, code).items()
        return {x for x, _ in same} & self.genuine.keys()

    def at(self, n):
        return {x for x in self.genuine if x.startswith(f"chunks/{n}-")}

    def described(self, name):
        """Return the folder's run, if its run.json is intact."""
        file, run = self.root / name / "run.json", self.runs.get(name)
        intact = run and file.exists() and file.read_bytes() in self.files_of(run, "run.json")
        return run if intact else None

    def files_of(self, run, name):
        return [undisturbed(self.job, run, 0, code)[name] for code in CODES]

    def own_run(self, name):
        return self.runs.get(name, Run(4, FIRST_SHARD[name]))

    def must_refuse(self, name, run):
        needed = {"run.json", "result.json", ".lock", *chunks_of(self.job, run)}
        old = self.described(name)
        if needed & self.foreign[name].keys():
            return True
        if old in (None, run):
            return False
        dropped = map(self.at, range(run.length + 1, old.length + 1))
        return {old.shard, run.shard} != {WHOLE} or any(map(self.sound(name).issuperset, dropped))

    def may_refuse(self, name, run):
        """Say whether nothing shows that the folder is this run's, though it holds something."""
        sound = self.sound(name)
        unknown = not self.described(name) and not sound & chunks_of(self.job, run)
        unmarked = files(self.root / name) and not (self.root / name / "chunks").exists()
        return self.later[name] or (unknown and (sound or self.foreign[name] or unmarked))

    # Commands.

    @initialize(begun=st.sampled_from([["one", "two"], ["all"], []]), stop=stops)
    def begin(self, begun, stop):
        for name in begun:
            self.run(name, stop if name == "all" else None)

    @rule(name=folders, stop=stops)
    def run(self, name, stop):
        self.start(name, self.own_run(name), stop)

    @rule(name=folders, length=st.sampled_from(LENGTHS), stop=stops)
    def change_the_length(self, name, length, stop):
        self.start(name, self.own_run(name)._replace(length=length), stop)

    @rule(name=folders, stop=st.integers(0, 11).map(lambda x: 11 - x), by=st.integers(1, 2))
    def stop_then_lower_and_raise(self, name, stop, by):
        self.change_the_length(name, max(LENGTHS), stop)
        self.change_the_length(name, max(LENGTHS) - by, None)
        self.change_the_length(name, max(LENGTHS), None)

    @rule(name=folders, shard=st.sampled_from(["1/2", "2/2", "2/3", WHOLE]), stop=stops)
    def change_the_shard(self, name, shard, stop):
        self.start(name, self.own_run(name)._replace(shard=shard), stop)

    @rule(name=folders, stop=stops)
    def change_the_code(self, name, stop):
        self.code = CODES[1 - CODES.index(self.code)]
        self.run(name, stop)

    @rule(name=folders)
    def recompute(self, name):
        run, computed = self.own_run(name), []
        arguments, wanted = command(self.job, run, name), chunks_of(self.job, run)
        others = wanted - self.made_by(self.code, name)
        if outcome := self.write(
            [arguments[0], "--recompute", *arguments[1:]], name, run, computed
        ):
            self.expect({f"chunks/{x}.json" for x in computed} == others, "wrong chunks are redone")
            self.expect(wanted <= self.made_by(self.code, name), "chunks of other code are left")
            self.conclude(name, run, run.shard == WHOLE, arguments, outcome)

    @rule(name=folders, fault=st.sampled_from(list(FAULTS)))
    def break_the_code(self, name, fault):
        """In a copy of the folder, the fault must show on every try, and cost no chunk."""
        run = self.own_run(name)
        if not self.sound(name) & chunks_of(self.job, run):
            return
        refused = fault == "differs" or self.must_refuse(name, run) or self.later[name]
        with tempfile.TemporaryDirectory() as copy, chdir(copy):
            before = files(shutil.copytree(self.root / name, Path(name)) / "chunks")
            for _ in range(2):
                with in_this_process([]), changed_code("third", lambda *_: FAULTS[fault]):
                    outcome = cli(*command(self.job, run, name))
                self.expect(
                    outcome.exit_code in ((1, 2) if refused else (1,)), "broken code passes"
                )
                self.expect(files(Path(name, "chunks")) == before, "broken code changes a chunk")

    def start(self, name, run, stop):
        wanted, sound = chunks_of(self.job, run), self.sound(name)
        others = wanted & sound - self.made_by(self.code, name)
        arguments, computed = command(self.job, run, name), []
        if outcome := self.write(arguments, name, run, computed, stop):
            stopped = stop is not None and stop < len(wanted - sound)
            new = self.sound(name) - sound
            self.expect(len(new) == stop if stopped else new == wanted - sound, "chunks not stored")
            again = {f"chunks/{x}.json" for x in computed} & sound
            self.expect(again == others, "a chunk is redone, or one of other code is not compared")
            self.expect(not others & self.made_by(self.code, name), "a chunk is replaced")
            told = f"{len(others)} of them were run again" in outcome.stdout
            self.expect(told == bool(others), "the chunks of other code are not counted")
            self.expect(outcome.exit_code == (3 if stopped else 0), "wrong status of a run")
            self.conclude(name, run, not stopped and run.shard == WHOLE, arguments, outcome)

    @rule(given=st.lists(folders, min_size=1, max_size=3), name=folders, stop=stops)
    def merge(self, given, name, stop):
        if not (given := [x for x in given if x in self.runs]):
            return
        arguments, runs = ["merge", *given, "--out", name], [*map(self.described, given)]
        run = Run(self.runs[given[0]].length)
        wanted, kept = chunks_of(self.job, run), self.sound(name)
        unusable = None in runs or len({x.length for x in runs}) > 1
        unusable = unusable or any(self.later[x] & wanted for x in given)
        copies = [x for folder in given for x in self.sound(folder) & wanted - kept]
        if outcome := self.write(arguments, name, run, [], stop, unusable):
            stopped = stop is not None and stop < len(set(copies))
            self.expect(stopped or self.sound(name) == kept | set(copies), "chunks not merged")
            verified = not stopped and sorted(copies) == sorted(wanted - kept)
            what = "merge undoes a verified result" if kept >= wanted else "wrong status of merge"
            self.expect(outcome.exit_code == (0 if verified else 3), what)
            self.conclude(name, run, verified, arguments, outcome)

    @rule(given=st.permutations(["one", "two"]), name=st.sampled_from(["all", "other"]))
    def merge_one_by_one(self, given, name):
        for folder in given:
            self.merge([folder], name, None)

    def write(self, arguments, name, run, computed, stop=None, unusable=False):
        """Run a command that writes to a folder. Return its outcome, or None if it was refused."""
        must, may = unusable or self.must_refuse(name, run), self.may_refuse(name, run)
        before, sound = files(self.root), self.sound(name)
        outcome = self.call(self.root, arguments, computed, stop)
        after = files(self.root)
        changed = {path for path, _ in before.items() ^ after.items()}
        self.expect(all(path.startswith(f"{name}/") for path in changed), "another folder changed")
        self.expect(sound <= self.sound(name), "a sound chunk is lost")
        kept = all(after.get(f"{name}/{x}") == data for x, data in self.foreign[name].items())
        self.expect(kept, "a foreign file is lost")
        if outcome.exit_code == 2:
            self.expect(must or may, f"refused for no reason: {outcome.stderr}")
            self.expect(not changed, "a refused folder changed")
            self.follow_advice(arguments, outcome)
        elif outcome.exit_code != 4:
            self.expect(not must, "not refused")
            return outcome
        return None

    def conclude(self, name, run, verified, arguments, outcome):
        self.runs[name], file = run, self.root / name / "result.json"
        self.expect(self.described(name) == run, "run.json is not that of the run")
        self.expect(("Verified for" in outcome.stdout) == verified, "wrong verdict")
        text = file.read_bytes() if file.exists() else b"{}"
        stated = json.loads(text).get("verdict") == "verified"
        self.expect(stated == verified, "wrong verdict in result.json")
        if outcome.exit_code == 0:
            expected = without_sources(json.loads(self.files_of(run, "result.json")[0]))
            self.expect(without_sources(json.loads(text)) == expected, "not the undisturbed result")
        self.results[name] = Result(text, stated, self.sound(name) & chunks_of(self.job, run))
        self.check(name)
        if not verified and outcome.stdout:
            self.follow_advice(arguments, outcome)

    # Accidents.

    def put(self, name, file, data, foreign=False, later=False):
        """Write a file as no command would, or remove it if there is no data."""
        (path := self.root / name / file).parent.mkdir(parents=True, exist_ok=True)
        path.unlink() if data is None else path.write_bytes(data)
        self.foreign[name].pop(file, None)
        self.later[name].discard(file)
        if foreign or later:
            self.foreign[name][file] = data
        if later:
            self.later[name].add(file)

    def pick(self, name, place):
        """Return one of our files of a folder, with its bytes, or nothing."""
        ours = sorted(files(self.root / name).items() - self.foreign[name].items(), reverse=True)
        ours = [(file, data) for file, data in ours if data.startswith(b'{"')]
        return ours[place % len(ours) :][:1] if ours else []

    @rule(name=folders, place=places)
    def delete(self, name, place):
        if present := sorted(files(self.root / name), reverse=True):
            self.put(name, present[place % len(present)], None)
            self.check(name)

    @rule(name=folders)
    def delete_all_chunks(self, name):
        for file in files(self.root / name):
            if file.startswith("chunks/"):
                self.put(name, file, None)
        self.check(name)

    @rule(name=folders, place=places, how=st.sampled_from(list(GARBLES)))
    def garble(self, name, place, how):
        for file, data in self.pick(name, place):
            garbled = GARBLES[how](data)
            # A file whose start is unlike ours cannot be told from a foreign one.
            start = garbled[: 9 if file.startswith("chunks/") else 52].rstrip(b"\0")
            self.put(name, file, garbled, foreign=not data.startswith(start))
            self.check(name)

    @rule(name=folders, file=st.sampled_from(["run.json", "result.json", ".lock", *OTHER_NAMES]))
    def put_in_a_foreign_file(self, name, file):
        self.put(name, file, b'{"mine": 1}\n', foreign=True)
        self.check(name)

    @rule(name=folders, place=places, origin=st.sampled_from(["later", "other run", "foreign"]))
    def put_in_a_chunk(self, name, place, origin):
        file = sorted(self.genuine)[place % len(self.genuine)]
        data = json.loads(self.genuine[file])
        del data["sha256"]
        data["record"]["newer"] = 1
        texts = {
            "later": json.dumps({**data, "sha256": digest(data)}).encode(),
            "other run": undisturbed(self.job, Run(4), seed=1)[file],
            "foreign": b"mine\n",
        }
        self.put(name, file, texts[origin], foreign=True, later=origin == "later")
        self.check(name)

    # `check`, and advice.

    @rule(name=folders)
    def check(self, name):
        if not (self.root / name).exists():
            return
        before, run = files(self.root / name), self.described(name)
        outcome = self.call(self.root, ["check", name])
        self.expect(files(self.root / name) == before, "check changed the folder")
        if "run.json" not in before:  # then it is no run, but a folder of files
            return
        wanted = chunks_of(self.job, Run(run.length)) if run else set()
        sound, result = self.sound(name) & wanted, self.results.get(name)
        intact = result and before.get("result.json") == result.text
        bare = wanted and not any(file.startswith("chunks/") for file in before)
        if not run or self.later[name] & wanted:
            statuses = {2}
        elif "result.json" not in before:
            statuses = {3}
        elif not intact and result and result.verified:  # without chunks, some damage cannot show
            statuses = {0, 1, 2} if bare else {1, 2}
        elif not intact:
            statuses = {1, 2, 3}
        elif bare or sound == result.chunks:
            statuses = {0} if result.verified else {3}
        else:
            lost = any(result.chunks >= x and not sound >= x for x in map(self.at, LENGTHS))
            statuses = {1} if lost or len(sound) == len(result.chunks) else {3}
        self.expect(outcome.exit_code in statuses, f"wrong status of check: {outcome.output}")
        first = outcome.stdout.partition("\n")[0]
        if intact and outcome.exit_code in (0, 3):
            compared = "sealed chunks, totals and verdict" in first
            self.expect(compared == (sound == result.chunks and not bare), "check claims too much")
            self.expect(("no chunk was there" in first) == bool(bare), "check hides lost chunks")
        elif "result.json" not in before:
            self.expect("totals" not in first, "check claims too much")
        if name in self.runs and "repeat the run's command" in outcome.output:
            self.follow_advice(["check", name], outcome)

    def call(self, root, arguments, computed=None, stop=None):
        computed = [] if computed is None else computed
        with chdir(root), in_this_process(computed, stop), changed_code(self.code):
            outcome = cli(*arguments)
        self.expect(outcome.exit_code != 4, outcome.stderr)
        return outcome

    def follow_advice(self, arguments, outcome):
        """In a copy of the folders, do as the messages say. That must reach the goal."""
        with tempfile.TemporaryDirectory() as copy:
            for name in FIRST_SHARD.keys() & set(arguments):
                if (self.root / name).exists():
                    shutil.copytree(self.root / name, Path(copy, name))
            Adviser(self, Path(copy)).reach(arguments, outcome)


class Adviser:
    """A user who does what each message says."""

    def __init__(self, model, root):
        self.model, self.root, self.steps = model, root, 0

    def reach(self, arguments, outcome=None):
        """Get a command to succeed, and return the folder in which it did, if there is one."""
        model, out = self.model, arguments[-1]
        outcome = outcome or model.call(self.root, arguments)
        said, self.steps = outcome.output, self.steps + 1
        if self.steps > 40:
            return model.expect(False, f"the advice does not work: {said}")
        if "merge it with the others" in said and self.steps == 1:
            run = Run(arguments[-5], arguments[-3])
            merge = ["merge", out, *self.other_shards(run), "--out", "whole"]
            # Chunks of another shard are then there twice, and `merge` gives advice of its own.
            repeated = model.sound(out) - chunks_of(model.job, run)
            return self.reach(merge) if repeated else self.succeed(merge)
        if outcome.exit_code == 0 or (arguments[0] == "check" and outcome.exit_code == 3):
            return out
        if "upgrade to read it" in said:
            return model.expect(any(model.later.values()), "no later release wrote it")
        if moved := re.search(r"([\w/.-]+) (?:would be|is|belongs) [^:]*: move it", said):
            (self.root / moved[1]).rename(self.root / f"moved-{self.steps}")
        elif "repeat the run's command" in said:
            name = re.search(r"(\w+)/(?:run|result).json", said)[1]
            if not (mended := self.reach(command(model.job, model.runs[name], name))):
                return None
            arguments = [mended if x == name else x for x in arguments]
        elif "merge the shards" in said:
            old = model.runs[out]
            merged = self.reach(["merge", out, *self.other_shards(old), "--out", "whole"])
            length = model.runs[arguments[1]].length if arguments[0] == "merge" else arguments[-5]
            return merged and self.succeed(command(model.job, Run(length), merged))
        elif "use another folder" in said:
            if "merge still reads this one" in said and not model.later.get(out):
                read = model.call(self.root, ["merge", out, "--out", f"read-{self.steps}"])
                model.expect(read.exit_code != 2, f"the advice does not work: {said}")
            arguments = [*arguments[:-1], f"new{self.steps}"]
        elif "Merge those that belong together" in said:
            arguments = [*arguments[:2], *arguments[-2:]]
        elif "run the command without --shard" in said:
            length = json.loads((self.root / out / "result.json").read_bytes())["max_length"]
            return self.succeed(command(model.job, Run(length), out))
        elif "the same command goes on" in said:
            return self.succeed(arguments)
        else:
            return model.expect(False, f"no advice: {said}")
        return self.reach(arguments)

    def succeed(self, arguments):
        outcome = self.model.call(self.root, arguments)
        later = "upgrade to read it" in outcome.output and any(self.model.later.values())
        self.model.expect(outcome.exit_code == 0 or later, f"the advice fails: {outcome.output}")
        return None if later else arguments[-1]

    def other_shards(self, run):
        number, count = map(int, run.shard.split("/"))
        for other in set(range(1, count + 1)) - {number}:
            shard = Run(run.length, f"{other}/{count}")
            for file, data in undisturbed(self.model.job, shard).items():
                (path := self.root / f"shard{other}" / file).parent.mkdir(
                    parents=True, exist_ok=True
                )
                path.write_bytes(data)
            yield f"shard{other}"


@pytest.mark.parametrize("job", JOBS)
def test_no_sequence_of_commands_and_accidents_goes_wrong(job):
    """Shrinking a failure takes minutes, so only the longer tests do it."""
    phases = [Phase.generate, Phase.shrink] if LONGER else [Phase.generate]
    bounds = settings(max_examples=40 if LONGER else 15, stateful_step_count=12, phases=phases)
    run_state_machine_as_test(lambda: RunFolders(job), settings=bounds)
