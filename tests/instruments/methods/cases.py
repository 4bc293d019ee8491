"""The shipped methods and their worked records, for tests to alter."""

from copy import deepcopy
from pathlib import Path

from instruments.methods import evaluate, examples, library, load_method, read_record

FOLDER = Path(__file__).parents[2] / "cases" / "methods"
METHODS = {code: load_method(text) for code, text in library().items()}
ADHESION, COMPRESSION, BATH, TUBE = METHODS

# Those that carry their record as their first worked example.
FURTHER = examples() | {
    file.stem: file.read_text("utf-8") for file in sorted(FOLDER.glob("*.toml"))
}

CONDITIONS = {
    TUBE: {
        "environment": {"temperature": "20", "humidity": "50"},
        "details": {"condition": "正常"},
    },
    ADHESION: {
        "environment": {"temperature": "23", "humidity": "50", "drift": "0.5", "soak": "45"}
    },
    COMPRESSION: {
        "environment": {"temperature": "23", "humidity": "52", "supply": "2", "vibration": "pass"},
        "details": {"precheck": "pass"},
    },
    BATH: {
        "environment": {"temperature": "23", "humidity": "50", "surroundings": "pass"},
        "details": {
            **dict.fromkeys(
                ("sample_before", "sample_after", "standards_before", "standards_after"), "正常"
            ),
            "load": "empty",
            "settling": "30",
        },
    },
}


def complete(code, changes=None):
    """A record without problems, with a new value at each dotted path."""
    record = read_record((FOLDER / f"{code}.complete.json").read_bytes())
    record |= {section: dict(values) for section, values in CONDITIONS[code].items()}
    return changed(record, changes)


def further(code, changes=None, **options):
    """The results of a further method's record, with a new value at each dotted path."""
    method = load_method(FURTHER[code])
    record = changed(deepcopy(method.examples[0].record), changes)
    return evaluate(method, record, **options).as_json()


def changed(record, changes):
    for path, value in (changes or {}).items():
        parent, _, key = path.rpartition(".")
        holder = at(record, parent) if parent else record
        holder[int(key) if isinstance(holder, list) else key] = value
    return record


def at(data, path):
    for key in path.split("."):
        data = data[int(key) if isinstance(data, list) else key]
    return data


def results(code, changes=None, **options):
    return evaluate(METHODS[code], complete(code, changes), **options).as_json()


def problems(code, changes=None):
    return listed(results(code, changes))


def listed(results):
    return [(p["path"], p["code"], p["severity"]) for p in results["problems"]]
