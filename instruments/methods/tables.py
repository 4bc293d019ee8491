"""Tables as a specification's appendix draws them, ready for a page or for paper.

The record form, the raw record and the certificate all draw these. A certificate's snapshot
stores them as JSON, so a field may be added here, with a default, but never renamed.
"""

from pydantic import BaseModel, ConfigDict

SCOPE_MARK = "†"  # after a result outside the accredited scope. 59°37′* would look like seconds


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True)


class Text(Frozen):
    """Words in both of the lab's languages. `*q*` sets a quantity's symbol in italics."""

    zh: str
    en: str


class Choice(Frozen):
    value: str
    label: Text


class Entry(Frozen):
    """A place in the record where the calibrator types or chooses."""

    path: str
    name: Text
    choices: tuple[Choice, ...] = ()


class Cell(Frozen):
    """Holds the method's words (`label`, `unit`), or a reading or a result (`text`)."""

    label: Text | None = None
    unit: str = ""
    text: str = ""
    entry: Entry | None = None
    result: str = ""  # the path of the result that `text` shows
    outside_scope: bool = False  # that result is not accredited, and is marked so
    heading: bool = False
    rowspan: int = 1
    colspan: int = 1


class Table(Frozen):
    title: Text | None = None
    head: tuple[tuple[Cell, ...], ...] = ()
    body: tuple[tuple[Cell, ...], ...] = ()
    notes: tuple[Text, ...] = ()
    group: int = 0  # shared by an item's tables as found and as left, which are printed together
