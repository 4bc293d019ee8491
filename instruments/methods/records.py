"""Records before they are evaluated: read from a file, blank, or begun from last time's."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NoReturn

from instruments.methods.evaluation.fields import prescribed
from instruments.methods.format.fields import Field
from instruments.methods.format.method import Method
from instruments.methods.problems import Problem, Severity
from instruments.methods.typed import Json, as_list, as_mapping, text_of
from uncertainty.errors import RefusalError, gettext_noop, shown

MAX_BYTES = 2 * 1024 * 1024
MAX_DEPTH = 20

_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+"?)(\s*:)?|[{}\[\]]|NaN|Infinity', re.S)
_SURROGATE = re.compile(r"\\u[dD]")
_HALF = re.compile(r"[\ud800-\udfff]")  # json joins the halves that make a pair


class UnreadableFile(RefusalError):
    """A file that is not a record. `problem` can be translated."""

    def __init__(self, code: str, template: str, line: int = 1, **params: object) -> None:
        super().__init__(code, template, line=line, **params)
        self.line = line
        self.problem = Problem("", code, Severity.UNREADABLE, template, self.params)


def read_record(data: bytes) -> Json:
    """JSON as people save it. Numbers come back as text, with their digits as written."""
    if len(data) > MAX_BYTES:
        template = gettext_noop("A record may be at most %(limit)s MB. Split it.")
        raise UnreadableFile("too_large", template, limit=MAX_BYTES >> 20)
    text = _decoded(data)
    try:
        _check_tokens(text)
        record = json.loads(text, parse_float=str, parse_int=str)
    except json.JSONDecodeError as error:
        raise _not_json(text, error) from None
    if not isinstance(record, dict):
        template = gettext_noop("Line %(line)s: a record is a JSON object, and starts with {.")
        raise UnreadableFile("wrong_shape", template)
    return record


def _decoded(data: bytes) -> str:
    with suppress(UnicodeDecodeError):
        return data.decode(json.detect_encoding(data)).removeprefix("\ufeff")
    # A code page, then. Imported only now, since the table reader is slow to load.
    from instruments.spreadsheets.encodings import decode

    try:
        return decode(data)
    except RefusalError as error:
        params: Json = error.params
        raise UnreadableFile(error.code, error.template, **params) from None


def _not_json(text: str, error: json.JSONDecodeError) -> UnreadableFile:
    """The parser says what it expected. The usual slips are called by their names."""
    before, rest = text[: error.pos].rstrip(), text[error.pos :]
    if not text.strip():
        return UnreadableFile("json", gettext_noop("The file is empty."))
    if rest.startswith(("//", "/*", "#")):
        template = gettext_noop(
            "Line %(line)s has a comment, which JSON does not allow. Remove it."
        )
    elif re.match(r",?\s*[}\]]", rest) and "," in (before[-1:], rest[0]):
        template = gettext_noop(
            "Line %(line)s: a comma comes before the closing bracket. Remove it."
        )
    elif rest[:1] and rest[0] in "，：“”‘’｛｝［］【】'`":
        template = gettext_noop(
            'Line %(line)s has %(mark)s where JSON takes only " , : { } [ ]. Replace or remove it.'
        )
    else:
        template = gettext_noop("Line %(line)s is not valid JSON: %(reason)s.")
    return UnreadableFile("json", template, error.lineno, reason=error.msg, mark=rest[:1])


def _check_tokens(text: str) -> None:
    """Finds what `json` would let through, or could not give a line for."""
    open_keys: list[set[str]] = []

    def refuse(code: str, template: str, **params: object) -> NoReturn:
        raise UnreadableFile(code, template, text.count("\n", 0, token.start()) + 1, **params)

    for token in _TOKEN.finditer(text):
        if token[0] in ("{", "["):
            open_keys.append(set())
            if len(open_keys) > MAX_DEPTH:
                template = gettext_noop("Line %(line)s is nested over %(limit)s deep. Correct it.")
                refuse("too_deep", template, limit=MAX_DEPTH)
        elif token[0] in ("}", "]"):
            del open_keys[-1:]
        elif not token[1]:
            template = gettext_noop("Line %(line)s: %(text)s is not a number. Correct it.")
            refuse("not_a_number", template, text=token[0])
        elif _SURROGATE.search(token[1]) and _HALF.search(_unquoted(token[1])):
            template = gettext_noop("Line %(line)s holds half of a character. Type it again.")
            refuse("encoding", template)
        elif token[2] and open_keys:
            key = _unquoted(token[1])
            if key in open_keys[-1]:
                template = gettext_noop("Line %(line)s gives “%(name)s” a second time. Keep one.")
                refuse("duplicate_key", template, name=shown(key))
            open_keys[-1].add(key)


def _unquoted(quoted: str) -> str:
    try:
        return str(json.loads(quoted))
    except json.JSONDecodeError:
        return quoted  # reported with its line when the whole is read


def blank_record(method: Method) -> Json:
    """A form to fill in, with the method's calibration points."""
    items = {}
    for name, item in method.items.items():
        points = [*item.points, *item.suggested]
        points += [{}] * (item.rows - len(points))
        items[name] = [blank_row(method, name) | point for point in points]
    return {
        "environment": {name: _blank(field) for name, field in method.environment.items()},
        "details": {name: _blank(field) for name, field in method.details.items()},
        "items": items,
    }


def blank_row(method: Method, item: str) -> Json:
    return {name: _blank(field) for name, field in method.items[item].fields.items()}


def points_of(method: Method, items: object) -> Json:
    """Last time's rows with their points, settings and tolerances, and none of their readings."""
    rows = blank_record(method)["items"]
    for name, item in method.items.items():
        kept = [key for key, field in item.fields.items() if field.point]
        rows[name] = [
            blank_row(method, name) | {key: text for key in kept if (text := text_of(row.get(key)))}
            for row in map(as_mapping, as_list(as_mapping(items).get(name)))
        ] or rows[name]
    return dict(rows)


def _blank(field: Field) -> object:
    counts = [prescribed(count, {}) for count in field.counts]
    if len(counts) == 2:
        return [[""] * counts[1] for _ in range(counts[0])]
    if counts:
        return [""] * max(counts[0], field.cells)
    return field.default if field.default and field.point else ""


def each_result(results: Json | None, *sections: str) -> Iterator[tuple[str, Json]]:
    """Stored results by their paths: of these sections, or of both."""
    for section in sections or ("as_found", "items"):
        for item, rows in as_mapping(as_mapping(results).get(section)).items():
            for index, row in enumerate(rows):
                for name, result in row.items():
                    yield f"{section}.{item}.{index}.{name}", result
