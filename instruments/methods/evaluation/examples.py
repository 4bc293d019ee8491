"""A method's worked examples, evaluated and set beside what its file expects."""

from dataclasses import dataclass
from math import isclose

from instruments.methods.evaluation.record import Evaluation, evaluate
from instruments.methods.format.method import Example, Expected, Method
from instruments.methods.tables import Text
from instruments.methods.typed import Json


@dataclass(frozen=True)
class Comparison:
    path: str
    title: Text
    expected: Expected
    obtained: Json  # empty where there is no such result

    @property
    def differing(self) -> list[str]:
        """The keys that are expected, and are otherwise."""
        stated = self.expected.model_dump(exclude_none=True)
        return [key for key in stated if not _agree(key, stated[key], self.obtained.get(key))]

    @property
    def agrees(self) -> bool:
        return not self.differing


def _agree(key: str, expected: object, obtained: object) -> bool:
    """A value to 1e-9, another figure to 1e-6 of itself, and a printed text exactly."""
    if not (isinstance(expected, float) and isinstance(obtained, int | float)):
        return expected == obtained
    if key == "value":
        # The absolute part is for a zero, and must not pass every value in nanometres.
        return isclose(
            obtained, expected, rel_tol=1e-9, abs_tol=min(1e-9, abs(expected) * 1e-6 or 1)
        )
    return isclose(obtained, expected, rel_tol=1e-6)


def run_example(method: Method, example: Example) -> list[Comparison]:
    return compare(method, example, evaluate(method, example.record))


def compare(method: Method, example: Example, evaluation: Evaluation) -> list[Comparison]:
    found = {}
    for name, rows in evaluation.as_json()["items"].items():
        item = method.items[name]
        for index, row in enumerate(rows):
            for key, result in row.items():
                title = item.results[key].title
                zh = f"{item.title.zh} #{index + 1}：{title.zh}"
                en = f"{item.title.en} #{index + 1}: {title.en}"
                found[f"{name}.{index}.{key}"] = Text(zh=zh, en=en), result
    comparisons = []
    for path, expected in example.expected.items():
        title, obtained = found.get(path, (Text(zh=path, en=path), {}))
        comparisons.append(Comparison(path, title, expected, obtained))
    return comparisons
