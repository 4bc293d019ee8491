"""Refusals. Each keeps its English template apart from its values, so that it can be translated."""


def gettext_noop(template: str) -> str:
    """Marks a template for the message catalogue."""
    return template


class Phrase(str):
    """Words among a refusal's values, which are translated as its template is."""


def shown(text: str, length: int = 40) -> str:
    """A user's text, made short and printable enough to quote in a message."""
    clipped = text if len(text) <= length else text[:length] + "…"
    return "".join(c if c.isprintable() else "?" for c in clipped)


class RefusalError(ValueError):
    def __init__(self, code: str, template: str, **params: object) -> None:
        super().__init__(template % params)
        self.code = code
        self.template = template
        self.params = params


class ReadingError(RefusalError):
    """Text that is not one number, or not in the unit asked for."""


class FormulaError(RefusalError):
    """A formula that cannot be understood, whatever its inputs."""


class DomainError(RefusalError):
    """A formula that has no value, or no sensitivity, at these inputs."""


class BudgetError(RefusalError):
    """A budget that cannot be evaluated. `path` names the field, dotted and counted from 0."""

    def __init__(self, path: str, code: str, template: str, **params: object) -> None:
        super().__init__(code, template, **params)
        self.path = path

    @classmethod
    def of(cls, path: str, error: RefusalError) -> "BudgetError":
        return cls(path, error.code, error.template, **error.params)

    def within(self, path: str) -> "BudgetError":
        return self.of(".".join(filter(None, (path, self.path))), self)

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.path, super().__str__())))
