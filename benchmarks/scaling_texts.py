"""Time and memory of study files, rule bases, portraits and the store, at a usual size and ten times that."""

import itertools
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

import numpy as np

import loftsman
from benchmarks.tables import print_table
from loftsman.knowledge.fuzzy import builder, read_rule_base
from loftsman.knowledge.portrait import Portrait, read_experience, storage, update_portrait, write_portrait
from loftsman.knowledge.preferences import Answer, Preferences, value_function
from loftsman.knowledge.ranking import Criterion
from loftsman.optim.store import Store
from loftsman.rules import expression
from loftsman.studies import study_file

Job = Callable[[], object]
_INPUTS, _TERMS = "abcde", 7
_CRITERIA = tuple(Criterion(name=name) for name in ("cost", "mass", "power"))
_fresh = itertools.count()  # so that no limit is found already parsed


def _study(tables: Callable[[range], str], path: Path, size: int) -> Job:
    path.with_suffix(".py").write_text("def evaluate(**given): ...")
    head = f'model = "{path.stem}.py:evaluate"\nminimize = ["cost"]\nvariables.x = {{ min = 0, max = 1 }}\n'

    def load() -> None:
        path.write_text(head + tables(range(size)))
        loftsman.load_study(path)

    return load


def _parameters(numbers: range) -> str:
    return "[parameters]\n" + "".join(f"p{n} = {n}.5\n" for n in numbers)


def _constraints(numbers: range) -> str:
    return f"constraints = {[f'x * stress{n} <= {next(_fresh)}' for n in numbers]}"


def _named_rules(numbers: range) -> str:
    return "[rules]\n" + "".join(f'r{n} = "x * stress{n} <= {next(_fresh)}"\n' for n in numbers)


def _long_limit(numbers: range) -> str:
    return f'constraints = ["{" + ".join(f"x * m{n}" for n in numbers)} <= {next(_fresh)}"]'


def _rule_text(syntax: str, count: int) -> str:
    rows = list(itertools.islice(itertools.product(range(_TERMS), repeat=len(_INPUTS)), count))
    said = [
        f"if {' and '.join(f'{name} is t{n}' for name, n in zip(_INPUTS, row, strict=True))} "
        f"then y is t{sum(row) % _TERMS}"
        for row in rows
    ]

    def terms(form: str) -> str:
        return "".join(form.format(n=n, place=n + 1, at=f"{n - 1} {n} {n + 1}") for n in range(_TERMS))

    if syntax == "rules":
        variable = "{} from 0 to 6\n" + terms("t{n} = triangle {at}\n")
        names = [*(f"input {name}" for name in _INPUTS), "output y"]
        return "".join(map(variable.format, names)) + "\n".join(said)
    if syntax == "fcl":
        shapes = terms("TERM t{n} := trian {at};\n")
        return (
            f"FUNCTION_BLOCK f VAR_INPUT {', '.join(_INPUTS)} : REAL; END_VAR VAR_OUTPUT y : REAL; END_VAR\n"
            + "".join(f"FUZZIFY {name} {shapes} END_FUZZIFY\n" for name in _INPUTS)
            + f"DEFUZZIFY y {shapes} METHOD : COG; END_DEFUZZIFY RULEBLOCK r\n"
            + "".join(f"RULE {n} : {rule};\n" for n, rule in enumerate(said))
            + "END_RULEBLOCK END_FUNCTION_BLOCK"
        )
    variable = f"[{{}}]\nName='{{}}'\nRange=[0 6]\nNumMFs={_TERMS}\n" + terms(
        "MF{place}='t{n}':'trimf',[{at}]\n"
    )
    return (
        f"[System]\nType='mamdani'\nNumInputs={len(_INPUTS)}\nNumOutputs=1\nNumRules={count}\n"
        "AndMethod='min'\nOrMethod='max'\nImpMethod='min'\nAggMethod='max'\nDefuzzMethod='centroid'\n"
        + "".join(variable.format(f"Input{n}", name) for n, name in enumerate(_INPUTS, 1))
        + variable.format("Output1", "y")
        + "[Rules]\n"
        + "".join(f"{' '.join(str(n + 1) for n in row)}, {sum(row) % _TERMS + 1} (1) : 1\n" for row in rows)
    )


def _read_rules(syntax: str, path: Path, size: int) -> Job:
    path.with_suffix(f".{syntax}").write_text(_rule_text(syntax, size))
    return partial(read_rule_base, path.with_suffix(f".{syntax}"))


def _grade(path: Path, size: int) -> Job:
    path.with_suffix(".rules").write_text(_rule_text("rules", size))
    values = dict(zip(_INPUTS, np.random.default_rng(0).uniform(0, 6, (len(_INPUTS), 10_000)), strict=True))
    return partial(read_rule_base(path.with_suffix(".rules")).grade, values)


def _answered(count: int) -> Preferences:
    names, answers = [criterion.name for criterion in _CRITERIA], []
    for pair in np.random.default_rng(0).random((count, 2, len(names))):
        first, second = (dict(zip(names, design, strict=True)) for design in pair.tolist())
        verdict = "first" if pair[0].sum() < pair[1].sum() else "second"
        answers.append(
            Answer(first=first, second=second, verdict=verdict, ranges=dict.fromkeys(names, (0, 1)))
        )
    return Preferences(criteria=_CRITERIA, answers=tuple(answers))


def _read_portrait(path: Path, size: int) -> Job:
    write_portrait(Portrait(preferences=_answered(size)), path)
    return partial(read_experience, path)


def _save_answer(path: Path, size: int) -> Job:
    def with_one_more(old: Portrait) -> Portrait:
        answers = (*old.preferences.answers, old.preferences.answers[0])
        return Portrait(preferences=old.preferences.model_copy(update={"answers": answers}))

    _read_portrait(path, size)
    return partial(update_portrait, path, with_one_more)


def _learn_values(path: Path, size: int) -> Job:
    return partial(value_function, _answered(size), _CRITERIA, np.eye(len(_CRITERIA)))


def _write_store(path: Path, size: int) -> Job:
    outputs = {f"y{n}": column for n, column in enumerate(np.random.default_rng(0).random((50, 1_000)))}

    def write() -> None:
        with closing(Store.create(path.with_suffix(".sqlite"), {})) as store:
            for _ in range(size // 1_000):
                store.append({}, outputs, [""] * 1_000)

    return write


def _read_store(path: Path, size: int) -> Job:
    _write_store(path, size)()

    def read() -> int:
        with closing(Store.open(path.with_suffix(".sqlite"))) as store:
            return sum(len(records.ids) for records in store.read())

    return read


def _oversized(read: Callable[[Path], object], path: Path, size: int) -> Job:
    path.write_bytes(b"#" * size)
    return partial(read, path)


_Case = tuple[str, Callable[[Path, int], Job], int]
_USUAL: list[_Case] = [
    ("Load a study file: parameters", partial(_study, _parameters), 100),
    ("Load a study file: `constraints`", partial(_study, _constraints), 20),
    ("Load a study file: `[rules]`", partial(_study, _named_rules), 20),
    ("Load a study file: terms of one limit", partial(_study, _long_limit), 9),
    *((f"Read `.{syntax}`: rules", partial(_read_rules, syntax), 200) for syntax in ("rules", "fis", "fcl")),
    ("Grade 10,000 designs: rules", _grade, 200),
    ("Read a portrait: answers", _read_portrait, 30),
    ("Save one more answer: answers", _save_answer, 30),
    ("Learn a value function: answers", _learn_values, 30),
    ("Write a store of 50 outputs: evaluations", _write_store, 10_000),
    ("Read it back: evaluations", _read_store, 10_000),
]
_TOO_LARGE: list[_Case] = [
    ("Study file: bytes", partial(_oversized, loftsman.load_study), study_file.MOST_BYTES + 1),
    ("Study file: `constraints`", partial(_study, _constraints), study_file.MOST_RULES + 1),
    ("Study file: terms of one limit", partial(_study, _long_limit), expression.MOST_DEPTH + 1),
    ("Rule base: bytes", partial(_oversized, read_rule_base), builder.MOST_BYTES + 1),
    *((f"`.{s}`: rules", partial(_read_rules, s), builder.MOST_RULES + 1) for s in ("rules", "fis", "fcl")),
    ("Portrait: bytes", partial(_oversized, read_experience), storage.MOST_BYTES + 1),
]


def _milliseconds(job: Job) -> float:
    start = time.process_time()
    job()
    return 1e3 * (time.process_time() - start)


def _megabytes(job: Job) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def _growth(path: Path) -> Iterator[list[str]]:
    for name, prepare, usual in _USUAL:
        figures = []
        for size in (usual, 10 * usual):
            job = prepare(path, size)
            figures.append((min(_milliseconds(job) for _ in range(3)), _megabytes(job)))
        (time_1, memory_1), (time_10, memory_10) = figures
        times = f"{time_1:,.1f}", f"{time_10:,.1f}", f"{time_10 / time_1:.1f}"
        yield [name, f"{usual:,}", *times, f"{memory_1:.1f}", f"{memory_10:.1f}"]


def _refusals(path: Path) -> Iterator[list[str]]:
    for name, prepare, size in _TOO_LARGE:
        job, start = prepare(path, size), time.process_time()
        try:
            job()
        except loftsman.InputError as error:
            if "limit" not in str(error):
                raise
            yield [name, f"{size:,}", f"{1e3 * (time.process_time() - start):,.1f}"]
        else:
            yield [name, f"{size:,}", "not refused"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.toml")
        header = ["Job: what grows", "Usual size", "ms", "ms at 10 times", "Ratio", "MB", "MB at 10 times"]
        title = (
            "Texts and stores: processor time, best of 3, and the peak of Python's allocations. "
            "Reading a file reserves as many bytes as its limit, used or not."
        )
        print_table(title, header, _growth(path))
        print_table("Refusing what is just past a limit", ["", "Size", "ms"], _refusals(path))
