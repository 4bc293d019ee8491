"""What is wrong with a record, where, and how much it matters."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from instruments.methods.tables import Text
from uncertainty.effort import spend
from uncertainty.errors import Phrase, RefusalError, gettext_noop, shown

Translate = Callable[[str], str]


class Severity(StrEnum):
    UNREADABLE = "unreadable"  # the input is refused
    BLOCKING = "blocking"  # the record cannot be submitted
    DEVIATION = "deviation"  # it can, with a written deviation
    NOTE = "note"


def words(text: Text, language: str) -> str:
    return (text.zh if language.startswith("zh") else text.en).replace("*", "")


def both(text: str) -> Text:
    return Text(zh=text, en=text)


@dataclass(frozen=True)
class Problem:
    path: str
    code: str
    severity: Severity
    template: str
    params: Mapping[str, object] = field(default_factory=dict)
    subject: Text | None = None

    def message(self, language: str = "en", translate: Translate = str) -> str:
        params = {
            key: words(value, language) if isinstance(value, Text) else value
            for key, value in self.params.items()
        }
        params |= {key: translate(each) for key, each in params.items() if isinstance(each, Phrase)}
        cause = translate(self.template) % params
        if self.subject is None:
            return cause
        return words(self.subject, language) + ("：" if language.startswith("zh") else ": ") + cause

    def as_json(self, language: str = "en", translate: Translate = str) -> dict[str, str]:
        return {
            "path": self.path,
            "code": self.code,
            "severity": self.severity.value,
            "message": self.message(language, translate),
        }


@dataclass(frozen=True)
class Place:
    """A path in a record, with the words for it and the list that its problems go to."""

    path: str = ""
    names: tuple[Text, ...] = ()
    problems: list[Problem] = field(default_factory=list)

    def at(self, key: str | int, name: Text | None = None) -> "Place":
        path = f"{self.path}.{key}" if self.path else str(key)
        return Place(path, (*self.names, name) if name else self.names, self.problems)

    def row(self, index: int) -> "Place":
        return self.at(index, Text(zh=f"第 {index + 1} 行", en=f"row {index + 1}"))

    def cell(self, index: int, axis: Text | None = None) -> "Place":
        n = index + 1
        zh, en = (f"{axis.zh} {n}", f"{axis.en} {n}") if axis else (f"第 {n} 次", f"no. {n}")
        return self.at(index, Text(zh=zh, en=en))

    @property
    def name(self) -> Text:
        return Text(
            zh="，".join(words(name, "zh") for name in self.names),
            en=", ".join(words(name, "en") for name in self.names),
        )

    def report(self, severity: Severity, code: str, template: str, **params: object) -> None:
        spend(10)
        subject = self.name if self.names else None
        self.problems.append(Problem(self.path, code, severity, template, params, subject))

    def reported(self, code: str = "") -> bool:
        """Whether a problem, or one with this code, is already listed here or further in."""
        spend(len(self.problems) // 20)
        inside = f"{self.path}."
        return any(
            code in ("", problem.code) and f"{problem.path}.".startswith(inside)
            for problem in reversed(self.problems)
        )

    def refuse(self, error: RefusalError, severity: Severity = Severity.UNREADABLE) -> None:
        self.report(severity, error.code, error.template, **error.params)

    def mapping(
        self, raw: object, known: Mapping[str, object] | tuple[str, ...]
    ) -> dict[str, object]:
        """The JSON object that belongs here. Whatever else is found is reported."""
        if not isinstance(raw, dict):
            if raw is not None:
                self.report(
                    Severity.UNREADABLE,
                    "wrong_shape",
                    gettext_noop("This must be an object. Use the keys: %(known)s."),
                    known=", ".join(known),
                )
            return {}
        for key in [key for key in raw if key not in known][:20]:
            self.at(shown(str(key))).report(
                Severity.UNREADABLE,
                "unknown_name",
                gettext_noop("“%(name)s” is not known here. Use one of: %(known)s."),
                name=shown(str(key)),
                known=", ".join(known),
            )
        return raw

    def sequence(self, raw: object, longest: int) -> list[object]:
        """The JSON list that belongs here. Whatever else is found is reported."""
        if isinstance(raw, list) and len(raw) <= longest:
            return raw
        if raw is not None and raw != "":
            self.report(
                Severity.UNREADABLE,
                "too_many" if isinstance(raw, list) else "wrong_shape",
                gettext_noop("This must be a list of at most %(limit)s entries. Correct it."),
                limit=longest,
            )
        return []
