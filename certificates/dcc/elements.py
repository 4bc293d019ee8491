"""The schema's elements, and words as they stand in them."""

import re
from collections.abc import Iterable, Iterator

from lxml import etree

from certificates.printing import fonts
from instruments.methods.tables import Text
from instruments.wording import QUANTITY

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")

Element = etree._Element
Content = Element | Iterable[Element | None] | None


def dcc(tag: str, *content: Content, **attributes: str) -> Element:
    """Children that are None, and attributes that are empty, are left out."""
    return _element("dcc", tag, content, attributes)


def si(tag: str, *content: Content) -> Element:
    return _element("si", tag, content, {})


def group(tag: str, content: Iterable[Element | None]) -> Element | None:
    """A list, which the schema does not allow to be empty."""
    element = dcc(tag, content)
    return element if len(element) else None


def leaf(name: str, value: object, **attributes: str) -> Element | None:
    """`name` has its prefix, as in `si:value`. Nothing, where there is nothing to say."""
    if value is None or not (text := legible(str(value))):
        return None
    prefix, _, tag = name.partition(":")
    element = _element(prefix, tag, (), attributes)
    element.text = text
    return element


def legible(text: str) -> str:
    """As on paper: without invisible marks, and with a control character as its code point."""
    return NOT_IN_XML.sub(lambda found: f"[{fonts.code_point(found[0])}]", fonts.tidy(text)).strip()


def words(tag: str, *paragraphs: Text) -> Element:
    """Ours or a method's, in both languages, without the marks that set a symbol in italics."""
    return dcc(tag, *(_contents(_upright(each.zh), _upright(each.en)) for each in paragraphs))


def typed(tag: str, text: str, english: str = "") -> Element:
    """A user's, as typed. Its language is known only where an English version stands beside it."""
    if legible(english) and english != text:
        return dcc(tag, _contents(text, english))
    content = leaf("dcc:content", text)
    return dcc(tag, dcc("content") if content is None else content)


def named(zh: str, en: str) -> Element:
    return words("name", Text(zh=zh, en=en))


def identification(issuer: str, value: str, name: Element, ref_type: str = "") -> Element | None:
    if (given := leaf("dcc:value", value)) is None:
        return None
    return dcc("identification", leaf("dcc:issuer", issuer), given, name, refType=ref_type)


def _contents(zh: str, en: str) -> Iterator[Element]:
    for language, text in (("zh", zh), ("en", en)):
        content = dcc("content", lang=language)
        content.text = legible(text)
        yield content


def _upright(text: str) -> str:
    return QUANTITY.sub(r"\1\2", text)


def _element(
    prefix: str, tag: str, content: Iterable[Content], attributes: dict[str, str]
) -> Element:
    given = {name: value for name, value in attributes.items() if value}
    element = etree.Element(f"{{{NAMESPACES[prefix]}}}{tag}", given, NAMESPACES)
    for part in content:
        children = [part] if part is None or isinstance(part, Element) else part
        element.extend([child for child in children if child is not None])
    return element
