"""A method's worked examples, evaluated and set beside what its file expects."""

from dataclasses import dataclass
from math import isclose

from instruments.methods.evaluation.record import evaluate
from instruments.methods.format.method import Example, Expected, Method
from instruments.methods.tables import Text
from instruments.methods.typed import Json


@dataclass(frozen=True)
class Comparison:
    title: Text
    expected: Expected
    obtained: Json  # empty where there is no such result

    @property
    def agrees(self) -> bool:
        """The value to 1e-9, U to 1e-6 of itself, and the printed texts exactly."""
        expected, obtained = self.expected, self.obtained
        return (
            "value" in obtained
            and isclose(obtained["value"], expected.value, rel_tol=1e-9, abs_tol=1e-9)
            and (expected.U is None or isclose(obtained.get("U", 0), expected.U, rel_tol=1e-6))
            and expected.text in (None, obtained["text"])
            and expected.U_text in (None, obtained.get("U_text"))
        )


def run_example(method: Method, example: Example) -> list[Comparison]:
    found = {}
    for name, rows in evaluate(method, example.record).as_json()["items"].items():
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
        comparisons.append(Comparison(title, expected, obtained))
    return comparisons
